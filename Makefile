# `make serve` and `make dist` need Go alone. The other targets install what they lack.

WASM := GOOS=js GOARCH=wasm
NODE_TOOLS := node_modules/.package-lock.json
HOST_TOOLS := site/hosts/node_modules/.package-lock.json
NODE_TEST := node --test --test-concurrency=1 --test-reporter=spec

.PHONY: serve dist check test test-go test-wasm test-model test-site test-hosts lint bench soak screenshot system-tools host-tools

serve:
	go run . serve

dist:
	go run . dist

# For use between commits.
check: lint test-model
	go test -short ./...

test: test-model test-site test-go test-wasm

test-go: system-tools
	go test ./...

# Ebitengine cannot start under Node, and the site builder runs the go command.
# The environment is emptied because Go's loader for Node has room for only a small one.
test-wasm: system-tools
	$(WASM) go test -exec "env -i PATH=$$(dirname "$$(command -v node)"):/usr/bin:/bin '$$(go env GOROOT)/lib/wasm/go_js_wasm_exec'" \
		$$(go list ./... | grep -Ev '/(render/stage|internal/sitebuild|site/test/model/build)$$')

# The page's model with the real engine, but without a browser or a built site.
test-model: system-tools
	go run ./site/test/model/build
	node --test --test-reporter=spec site/test/model/*.test.mjs

test-site: system-tools $(NODE_TOOLS) dist
	$(NODE_TEST) site/test/*.test.mjs

# WebKit, Firefox, site generators, bundlers and other versions of npm. They are heavy, so `make test` leaves them out.
test-hosts: host-tools $(NODE_TOOLS) dist
	xvfb-run -a -s '-screen 0 1400x1100x24' $(NODE_TEST) site/hosts/*.test.mjs

lint: $(NODE_TOOLS)
	@unformatted=$$(gofmt -l $$(find . -name '*.go' -not -path '*/node_modules/*')); \
		test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(WASM) go vet ./...
	go tool staticcheck ./...
	$(WASM) "$$(go tool -n staticcheck)" ./...
	.ci/api
	node internal/engine/declare/declare.mjs --check
	npx eslint .
	npx tsc
	npx tsc -p site/src/model

bench: system-tools $(NODE_TOOLS) dist
	node internal/bench/solver/bench.mjs
	node internal/bench/study/bench.mjs
	go test ./esc -run '^$$' -bench Tracking
	node site/bench/page.mjs

soak:
	go test ./kernel -run TestSoak -v -timeout 0 -soak 1000000

screenshot: system-tools $(NODE_TOOLS) dist
	node site/test/screenshot.mjs

system-tools:
	@sh .ci/system-tools

$(NODE_TOOLS): package-lock.json | system-tools
	npm ci --ignore-scripts --no-audit --no-fund

host-tools: $(HOST_TOOLS)
	@sh .ci/system-tools hosts

$(HOST_TOOLS): site/hosts/package-lock.json | system-tools
	cd site/hosts && npm ci --ignore-scripts --no-bin-links --no-audit --no-fund --loglevel=error
