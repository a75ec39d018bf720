// Long runs, each beside the same computation in hand-written JavaScript, and three beside Quint.
/** @import { Contenders, Group, Outcomes } from "../figures.js" */
import hand from "../by-hand/index.js";
import { byHand, modelText, quint, simulation } from "../contenders.js";
import { OURS, isMeasured, memoryCell, ratioCell, timeCell, times, unitTime, workCell } from "../figures.js";

const HAND = "by hand";
const ALIKE = "by hand, more like ours";

/** The models that have a second twin. @type {Record<string, string>} */
const SECOND_TWINS = { roads: "roadsAsObjects", payments: "paymentsInOrder" };

export const BEAVER = { bound: 50_000_000, steps: 47_176_870, term: "(Stage, size(Marked), cell)" };

/**
 * Where no result is known from elsewhere, the model and the hand-written version check each other.
 * @param {string} name @param {number} steps @param {string} term @param {unknown[]} expected @returns {Contenders}
 */
function simulated(name, steps, term, expected = hand[name](steps)) {
  return {
    [OURS]: () => simulation({ model: modelText(name), steps, term, expected }),
    [HAND]: () => byHand({ name, steps, expected }),
    ...(name in SECOND_TWINS && { [ALIKE]: () => byHand({ name: SECOND_TWINS[name], steps, expected }) }),
  };
}

/** Quint makes shorter runs of the same models, since ours would take it minutes. @type {Group["workloads"]} */
const workloads = {
  counter: () => ({
    ...simulated("counter", 100_000_000, "(Stage, count, total)"),
    Quint: () =>
      quint({ name: "counter", steps: 100_000, goal: `count == 100000 and total == ${hand.counter(100_000)[2]}` }),
  }),
  life: () => ({
    ...simulated("life", 1_000, "(Stage, population)", [1_000, 113]),
    Quint: () => quint({ name: "life", steps: 40, goal: `generation == 40 and population == ${hand.life(40)[1]}` }),
  }),
  philosophers: () => ({
    ...simulated("philosophers", 2_000_000, "(Stage, orderly)", [2_000_000, true]),
    Quint: () => quint({ name: "philosophers", steps: 10_000, goal: "moves == 10000 and orderly" }),
  }),
  beaver: () => simulated("beaver", BEAVER.bound, BEAVER.term, [BEAVER.steps, 4_098, -12_242]),
  roads: () => simulated("roads", 1_000, "(Stage, sum([Distance(t) | t in Towns]))"),
  words: () => simulated("words", 200_000, "(Stage, shared, sum([size(Shelf(s)) | s in {0..31}]))"),
  floyd: () => simulated("floyd", 200, "(Stage, sum([Route(i, j) | i in Places, j in Places]))", [200, 1_270_035]),
  cube: () =>
    simulated("cube", 200, "(Stage, sum([Warmth(i, j, k) | i in Edge, j in Edge, k in Edge]))", [200, 698_652_600]),
  gossip: () => simulated("gossip", 100_000, "(Stage, sum([size(Heard(p)) | p in Peers]))"),
  plant: () =>
    simulated("plant", 3_000_000, "(Stage, minutes, water > 20 and water < 120)", [3_000_000, 3_000_000, true]),
  payments: () =>
    simulated(
      "payments",
      1_000_000,
      "(Stage, sum([Balance(a) * Balance(a) | a in Accounts]), sum([size(Unsettled(a)) | a in Accounts]))",
    ),
  interpreter: () => simulated("interpreter", 1_000_000, '(Stage, line, store["start"], store["x"], store["count"])'),
};

/** Given only for the whole group, so that it cannot leave a slow or failed model out. @param {Outcomes[]} all */
function meanRows(all) {
  const logs = all.flatMap(({ [OURS]: ours, [HAND]: theirs }) =>
    isMeasured(ours) && isMeasured(theirs) ? [Math.log(unitTime(ours) / unitTime(theirs))] : [],
  );
  if (logs.length < Object.keys(workloads).length) return [];
  const mean = Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
  return [["geometric mean", "", "", "", "", times(mean), "", ""]];
}

/** @type {Group} */
export const simulations = {
  title: "Simulations",
  header: [
    "workload",
    "steps",
    "time",
    "peak MB",
    "by hand",
    "ours over by hand",
    "over the second twin",
    "Quint over ours",
  ],
  workloads,
  rows: (results) => [
    ...results.map(([name, { [OURS]: ours, [HAND]: theirs, [ALIKE]: alike, Quint }]) => [
      name,
      workCell(ours),
      timeCell(ours),
      memoryCell(ours),
      timeCell(theirs),
      ratioCell(ours, theirs),
      ratioCell(ours, alike),
      ratioCell(Quint, ours),
    ]),
    ...meanRows(results.map(([, outcomes]) => outcomes)),
  ],
};
