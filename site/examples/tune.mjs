// Tunes a plant written in JavaScript: an oven whose loss is least at heater 3 and fan 1.
import { createController } from "kbesc";

let loss = 0;

/** Holds the inputs for ten time constants, and reads the output. */
function measure([heater, fan]) {
  const steady = -Math.exp(-((heater - 3) ** 2 + (fan - 1) ** 2) / 50);
  loss = steady + (loss - steady) * Math.exp(-10);
  return loss;
}

const controller = await createController({
  controller: { kind: "probing", start: [-2, -4], reach: 2, delta: 0.0025, gamma: 1.05, kernel: { sigma: 5 } },
});

while (controller.measurements < 30) {
  const request = controller.ask();
  if (request.kind === "stop") break;
  if (request.kind === "measure") controller.tell(measure(request.theta));
  else console.log("A certified step, for free, to", request.update.theta);
}
console.log(`Best inputs after ${controller.measurements} measurements:`, controller.theta.map((value) => value.toFixed(2)).join(", "));
