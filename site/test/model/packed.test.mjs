import assert from "node:assert/strict";
import { test } from "node:test";
import { constants, deflateRawSync } from "node:zlib";
import { unpackText } from "./built/model/packed.js";

// Go ends a stream with an empty stored block, at whichever bit the block before it ended.
test("a text unpacks wherever in a byte its blocks end", () => {
  for (let text = "", i = 0; i < 200; text += `${i * i} é,`, i++) {
    const deflated = Buffer.concat([deflateRawSync(text, { finishFlush: constants.Z_SYNC_FLUSH }), deflateRawSync("end")]).toString("base64");
    assert.equal(unpackText({ deflated, length: Buffer.byteLength(text) + 3 }), `${text}end`);
  }
});
