import assert from "node:assert/strict";

export function assertNear(actual, expected, tolerance, what = "value") {
  const [got, want] = [[actual].flat(), [expected].flat()];
  assert.ok(got.length === want.length && got.every((value, i) => Math.abs(value - want[i]) <= tolerance), `${what} is ${got}, not within ${tolerance} of ${want}`);
}
