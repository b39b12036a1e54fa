// Gives SCS the low-rank form of a problem (see lowrank.go).
import { performance } from "node:perf_hooks";
import process from "node:process";
import createSCS from "scs-solver";

const SCS = await createSCS();
const solvedStatus = 1;

/**
 * Returns the constraints as A·x + s = b with s in a cone: the samples as one
 * box cone, which SCS solves faster than two inequalities each, then the ball.
 */
export function constraints({ Features, Y, Delta, Gamma }) {
  const n = Features[0].length + 1;
  const rows = [{ a: [], b: 1 }, ...Features.map((a, i) => ({ a, b: Y[i] }))];
  const cone = { bl: Y.map(() => -Delta), bu: Y.map(() => Delta), bsize: rows.length, q: [n + 1], qsize: 1 };
  rows.push({ a: [], b: Gamma });
  for (let j = 0; j < n; j++) rows.push({ a: Array.from({ length: n }, (_, k) => (k === j ? -1 : 0)), b: 0 });

  const data = { m: rows.length, n, A_x: [], A_i: [], A_p: [0], b: rows.map((row) => row.b) };
  for (let j = 0; j < n; j++) {
    rows.forEach(({ a }, i) => {
      if (!a[j]) return;
      data.A_x.push(a[j]);
      data.A_i.push(i);
    });
    data.A_p.push(data.A_x.length);
  }
  return { data, cone };
}

/** Maximises objective·x, from an earlier solution if one is given. */
export function solve({ data, cone }, objective, start) {
  const settings = new SCS.ScsSettings();
  SCS.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: 1e-6, epsRel: 1e-6, verbose: 0, warmStart: Boolean(start) });
  const problem = { ...data, c: objective.map((v) => -v) };
  const [wall, used] = [performance.now(), process.cpuUsage()];
  const solution = start ? SCS.solve(problem, cone, settings, start) : SCS.solve(problem, cone, settings);
  const { user, system } = process.cpuUsage(used);
  // SCS's own clock leaves out its set-up, but runs on while another process has the core.
  const running = Math.min(1, (user + system) / 1e3 / (performance.now() - wall));
  return {
    solution,
    solved: solution.statusVal === solvedStatus,
    value: -solution.info.pobj,
    milliseconds: solution.info.solveTime * running,
  };
}
