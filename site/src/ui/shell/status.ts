import type { Slice } from "../../model/slice";
import { loadedPart } from "../../runtime/assets";
import { SLOW_MS } from "../../runtime/engine";
import { type Part, button, h, iconButton, setText } from "../widgets/dom";

type Needs = Slice<"runner" | "session" | "changed" | "failed" | "run", "opener">;

/** Floats over the board: the progress of loading, a long computation with a way to cancel it, and failures. */
export function createStatus(context: Needs): Part {
  const { lab, opener } = context;
  const meter = h("progress", { max: 1, "aria-label": "Loading" });
  const percent = h("span");
  const loading = h("div", { class: "toast loading", hidden: true }, meter, percent);
  const count = h("span");
  const computing = h("div", { class: "toast", hidden: true }, count, button("Cancel", () => lab.session.cancel()));
  const message = h("span", { role: "alert" });
  const again = button("Try again", () => {
    dismiss();
    opener.reload();
  });
  const failure = h("div", { class: "toast failure", hidden: true }, message, again, iconButton("close", "Dismiss", dismiss));
  const slow = { run: false, call: false };
  let timer: ReturnType<typeof setTimeout> | undefined;

  function dismiss(): void {
    failure.hidden = true;
    setText(message, "");
  }

  function showWork(): void {
    const { computed } = lab.session;
    if (computed === undefined) {
      clearTimeout(timer);
      timer = undefined;
      slow.run = false;
    } else timer ??= setTimeout(() => ((slow.run = true), showWork()), SLOW_MS);
    computing.hidden = !slow.run && !slow.call;
    setText(count, computed ? `Computing… ${computed} updates` : "Computing…");
  }

  lab.runner.engine.slowed.listen((slowed) => {
    slow.call = slowed;
    showWork();
  });
  lab.failed.listen((error) => {
    failure.hidden = false;
    setText(message, error.message);
    lab.changed.emit();
  });
  // A message about the opening stays with the default run that stood in for it.
  lab.session.replaced.listen(({ quiet }) => quiet || !lab.session.canUndo || dismiss());

  return {
    node: h("div", { class: "status" }, loading, computing, failure),
    refresh() {
      loading.hidden = !opener.loading;
      meter.value = loadedPart();
      setText(percent, `Loading ${Math.floor(100 * meter.value)}%`);
      again.hidden = !!lab.run || lab.session.busy;
      showWork();
    },
  };
}
