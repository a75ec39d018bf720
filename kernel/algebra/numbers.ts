/** Exact arithmetic. Each operation is total: outside its domain it gives `undef`. */
import { LIMITS, overLimit } from "./limits.js";
import {
  Fraction,
  type Integer,
  type Numeric,
  type Value,
  bottomOf,
  compare,
  integer,
  isInteger,
  isNumeric,
  parts,
  topOf,
} from "./values.js";

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "div" | "mod" | "^";

const bitsOf = (digits: number): number => Math.ceil(digits * Math.log2(10));
const INTEGER_BITS = bitsOf(LIMITS.digits);
const FRACTION_BITS = bitsOf(LIMITS.fractionDigits);
const fits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits + 1, value) === value;

function tooLarge(): Error {
  return overLimit("A number can have at most # digits", LIMITS.digits);
}

function whole(value: bigint): Integer {
  if (!fits(value, INTEGER_BITS - 2) && (value < 0n ? -value : value) >= 10n ** BigInt(LIMITS.digits)) throw tooLarge();
  return integer(value);
}

function ratio(numerator: bigint, denominator: bigint): Numeric | undefined {
  if (denominator === 0n) return undefined;
  if (numerator % denominator === 0n) return whole(numerator / denominator);
  if (!fits(numerator, FRACTION_BITS) && !fits(denominator, FRACTION_BITS)) {
    throw overLimit("A fraction can have at most # digits both above and below the line", LIMITS.fractionDigits);
  }
  if (!fits(numerator, INTEGER_BITS) || !fits(denominator, INTEGER_BITS)) throw tooLarge();
  let divisor = numerator;
  let rest = denominator;
  while (rest !== 0n) {
    const remainder = divisor % rest;
    divisor = rest;
    rest = remainder;
  }
  if (divisor < 0n !== denominator < 0n) divisor = -divisor;
  return new Fraction(integer(numerator / divisor), integer(denominator / divisor));
}

/** The same in floating point, for safe integers. */
function smallRatio(top: number, bottom: number): Numeric {
  let divisor = top;
  for (let rest = bottom; rest !== 0;) {
    const remainder = divisor % rest;
    divisor = rest;
    rest = remainder;
  }
  if (divisor < 0 !== bottom < 0) divisor = -divisor;
  return divisor === bottom ? top / bottom + 0 : new Fraction(top / divisor, bottom / divisor);
}

/** One of the four basic operations on fractions, if it can be done in safe integers throughout. */
function onSmallFractions(operator: ArithmeticOperator, a: Numeric, b: Numeric): Numeric | undefined {
  const p = topOf(a);
  const q = bottomOf(a);
  const r = operator === "/" ? bottomOf(b) : topOf(b);
  const s = operator === "/" ? topOf(b) : bottomOf(b);
  if (typeof p !== "number" || typeof q !== "number" || typeof r !== "number" || typeof s !== "number")
    return undefined;
  let top = NaN;
  if (operator === "*" || operator === "/") top = p * r;
  else if ((operator === "+" || operator === "-") && Math.abs(p * s) + Math.abs(r * q) <= Number.MAX_SAFE_INTEGER)
    top = operator === "+" ? p * s + r * q : p * s - r * q;
  return s !== 0 && Number.isSafeInteger(top) && Number.isSafeInteger(q * s) ? smallRatio(top, q * s) : undefined;
}

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

/** The number written as `-12` or `0.25`. */
export function parseNumber(digits: string): Numeric {
  if (digits.length > LIMITS.digits) throw tooLarge();
  const [before, after = ""] = digits.split(".");
  return ratio(BigInt(before + after), 10n ** BigInt(after.length)) as Numeric;
}

export function arithmetic(operator: ArithmeticOperator, a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const result = approximate(operator, a, b);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  return onSmallFractions(operator, a, b) ?? exactly(operator, a, b);
}

function exactly(operator: ArithmeticOperator, a: Numeric, b: Numeric): Value {
  const [p, q] = parts(a);
  const [r, s] = parts(b);
  switch (operator) {
    case "+":
      return ratio(p * s + r * q, q * s);
    case "-":
      return ratio(p * s - r * q, q * s);
    case "*":
      return ratio(p * r, q * s);
    case "/":
      return ratio(p * s, q * r);
    case "div":
      return r === 0n ? undefined : whole(floorDivide(p * s, q * r));
    case "mod":
      return r === 0n ? undefined : ratio(p * s - floorDivide(p * s, q * r) * q * r, q * s);
    case "^":
      if (s !== 1n) return undefined;
      return r < 0n ? ratio(power(q, -r), power(p, -r)) : ratio(power(p, r), power(q, r));
  }
}

/** The result in floating point, which is exact whenever it is a safe integer. */
function approximate(operator: ArithmeticOperator, a: number, b: number): number {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a % b === 0 ? a / b : NaN;
    case "div":
      return (a - (a % b)) / b - (a % b !== 0 && a < 0 !== b < 0 ? 1 : 0);
    case "mod":
      return (a % b) + (a % b !== 0 && a < 0 !== b < 0 ? b : 0);
    case "^":
      return NaN;
  }
}

function power(base: bigint, exponent: bigint): bigint {
  if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - (exponent % 2n));
  const size = Math.abs(Number(base));
  const bits = Number.isFinite(size) ? Math.log2(size) : 4 * (base.toString(16).length - 2);
  if (bits * Number(exponent) > INTEGER_BITS + 1) throw tooLarge();
  return base ** exponent;
}

export function floor(value: Value): Value {
  return isInteger(value) ? value : arithmetic("div", value, 1);
}

/** The sign of `a - b` for two numbers, or the like for two texts. Otherwise NaN, with which every comparison fails. */
export function order(a: Value, b: Value): number {
  const comparable = typeof a === "string" ? typeof b === "string" : isNumeric(a) && isNumeric(b);
  return comparable ? compare(a, b) : NaN;
}
