// From tokens to a tree, step for step as models/formulas/parser.py. What is typed is never run.
"use strict";

/** The `steps` of `a = b = c`, and whether one with other symbols was left out. Only the symbols in `units` may have an index. */
const readSteps = (() => {
  const OPENING = ["(", "[", "{"];
  const POWER_SIGNS = ["^", "**"];
  const OVER_UNITS = ["sum", "prod"];

  const joined = (operation, trees) => (trees.length === 1 ? trees[0] : [operation, ...trees]);
  const unclear = (one, other) => refusal("unclear", printedFormula(one), printedFormula(other));
  const isE = (tree) => Trees.operationOf(tree) === "e";

  function applied(name, argument) {
    const shorthand = LANGUAGE.shorthands[name];
    return shorthand ? Trees.substituted(shorthand, { "#0": argument }) : [name, argument];
  }

  /** Each method reads one level of the grammar, from a whole sum down to a single number. */
  class Parser {
    constructor(tokens) {
      this.tokens = tokens;
      this.position = 0;
      this.level = 0;
    }

    get next() {
      return this.tokens[this.position];
    }

    get afterNext() {
      return this.tokens[this.position + 1];
    }

    get last() {
      return this.tokens[this.position - 1];
    }

    whole() {
      const tree = this.terms();
      if (this.at(",")) throw refusal("comma");
      if (this.at(".sum()", ...POWER_SIGNS)) throw refusal("missing before", this.next.text);
      if (this.next.kind !== "end") throw refusal("unopened", this.next.text);
      if (Trees.depth(tree) > LANGUAGE.mostLevels) throw refusal("deep");
      return tree;
    }

    terms() {
      const terms = [this.term()];
      while (this.at("+", "-")) terms.push(this.term());
      return joined("add", terms);
    }

    term() {
      const isNegative = this.signs();
      const tree = this.product();
      return isNegative ? ["neg", tree] : tree;
    }

    signs() {
      let isNegative = false;
      while (this.at("+", "-")) isNegative = isNegative !== (this.advance().value === "-");
      return isNegative;
    }

    product() {
      let factors = [this.power()];
      for (;;) {
        if (this.take("*")) factors.push(this.signedPower());
        else if (this.take("/")) factors = [this.fraction(joined("mul", factors))];
        else if (this.atFactor()) factors.push(this.unsignedFactor());
        else return joined("mul", factors);
      }
    }

    fraction(numerator) {
      const denominator = this.signedPower(true);
      const tree = ["div", numerator, denominator];
      if (Trees.depth(tree) > LANGUAGE.mostLevels) throw refusal("deep");
      if (!this.atFactor()) return tree;
      const factor = this.unsignedFactor();
      throw unclear(["div", numerator, ["mul", denominator, factor]], ["mul", tree, factor]);
    }

    unsignedFactor() {
      if (this.next.kind === "number") {
        const isBase = this.last.kind !== "number" && POWER_SIGNS.includes(this.afterNext.value);
        if (!isBase) throw refusal("no sign", this.next.text);
      }
      const before = this.last;
      const inside = this.tokens.slice(this.position + 1, this.position + 3);
      const hasArgument = this.at("(") && !this.next.spaced && inside[0].kind === "symbol";
      if (before.value.endsWith("_hat") && hasArgument && [")", ","].includes(inside[1].value)) {
        throw refusal("estimate of", before.value);
      }
      return this.power();
    }

    signedPower(enclosed = false) {
      const isNegative = this.signs();
      const tree = this.power(enclosed);
      return isNegative ? ["neg", tree] : tree;
    }

    power(enclosed = false) {
      this.level += 1;
      if (this.level > LANGUAGE.mostLevels) throw refusal("deep");
      let tree = this.operand(enclosed);
      if (this.take(".sum()")) tree = ["sum", tree];
      if (this.take(...POWER_SIGNS)) tree = this.raised(tree);
      this.level -= 1;
      return tree;
    }

    raised(base) {
      const isPython = this.last.value === "**";
      const isSigned = this.at("-");
      const exponent = this.signedPower(true);
      const tree = ["pow", base, exponent];
      if (this.last.kind === "sign") return tree; // The exponent ends with a bracket.
      if (this.atFactor() && this.mayGoOnExponent(base)) {
        const factor = this.unsignedFactor();
        throw unclear(["pow", base, ["mul", exponent, factor]], ["mul", tree, factor]);
      }
      if (this.at("*", "/") && !isPython) {
        const operation = this.at("*") ? "mul" : "div";
        const isRoot = ["1", "neg,1"].includes(String(exponent)) && operation === "div";
        const isPlain = ["symbol", "number"].includes(this.afterNext.kind);
        if (isRoot || (isE(base) && isSigned && isPlain)) {
          this.advance();
          const other = this.signedPower();
          throw unclear(["pow", base, [operation, exponent, other]], [operation, tree, other]);
        }
      }
      return tree;
    }

    mayGoOnExponent(base) {
      if (this.next.kind === "function" || this.next.value === "e") return false;
      if (this.at(...OPENING)) return !this.next.spaced && this.last.kind !== "number";
      return isE(base) || !this.next.spaced;
    }

    operand(enclosed = false) {
      if (this.at(...OPENING)) return this.bracketed(1)[0];
      if (["sign", "end"].includes(this.next.kind)) {
        throw this.position ? refusal("missing after", this.last.text) : refusal("missing before", this.next.text);
      }
      const token = this.advance();
      if (token.kind === "function") return this.call(token, enclosed);
      if (token.kind === "number") {
        if (!Number.isFinite(Number(token.value))) throw refusal("huge", token.text);
        return Number(token.value);
      }
      return token.kind === "symbol" ? token.value : [token.value];
    }

    bracketed(most) {
      const opening = this.advance().value;
      const trees = [this.terms()];
      while (trees.length < most && this.take(",")) trees.push(this.terms());
      if (this.at(",")) throw refusal("comma");
      const closing = LANGUAGE.brackets[opening];
      if (!this.take(closing)) throw refusal("unclosed", opening, closing);
      return trees;
    }

    call(token, enclosed) {
      const name = token.value;
      if (this.take(...POWER_SIGNS)) return this.powerOfFunction(name);
      if (name === "nthroot") {
        const degree = this.partOfFrac();
        return ["pow", this.partOfFrac(), ["div", 1, degree]];
      }
      if (name === "frac") return ["div", this.partOfFrac(), this.partOfFrac()];
      const count = LANGUAGE.argumentCounts[name];
      if (count) {
        const inputs = this.at(...OPENING) ? this.bracketed(count) : [];
        if (name === "min" && inputs.length === 1) return ["least", ...inputs];
        if (name === "max" && inputs.length === 1) return ["greatest", ...inputs];
        if (inputs.length !== count) throw refusal("arguments", token.text, `${count} arguments`);
        return [name, ...inputs];
      }
      if (OVER_UNITS.includes(name) && ("∑∏".includes(token.text) || !this.at(...OPENING))) {
        return this.afterSumSign(name, enclosed);
      }
      return this.at(...OPENING) ? this.withBrackets(name) : this.withoutBrackets(name);
    }

    powerOfFunction(name) {
      const exponent = this.next.kind === "number" || this.at(...OPENING) ? this.operand() : null;
      const isPlain = ["ln", "exp", "Phi", "phi", "Gamma"].includes(name) && this.at(...OPENING);
      if (!isPlain || typeof exponent !== "number") throw refusal("function power");
      return ["pow", [name, ...this.bracketed(1)], exponent];
    }

    partOfFrac() {
      if (this.next.kind === "function") throw refusal("arguments", "frac", "2 arguments");
      return this.operand();
    }

    afterSumSign(name, enclosed) {
      if (!enclosed) return [name, this.term()];
      const factors = [this.power()];
      while (this.atFactor()) factors.push(this.unsignedFactor());
      const body = joined("mul", factors);
      if (!this.at("*", "/") || this.last.kind === "sign") return [name, body];
      const operation = this.advance().value === "*" ? "mul" : "div";
      const other = this.signedPower();
      throw unclear([name, [operation, body, other]], [operation, [name, body], other]);
    }

    withBrackets(name) {
      const isSpaced = this.next.spaced;
      const argument = this.bracketed(1)[0];
      let tree = applied(name, argument);
      if (["ln", ...OVER_UNITS].includes(name) && this.take("^")) {
        tree = this.raised(tree);
        const exponent = tree[2];
        if (isSpaced || (name === "ln" && typeof exponent !== "number")) {
          throw unclear([name, ["pow", argument, exponent]], tree);
        }
      }
      return tree;
    }

    withoutBrackets(name) {
      const argument = this.signedPower(true);
      const tree = applied(name, argument);
      let operation, other;
      if (this.atFactor() && this.next.kind !== "function") {
        [operation, other] = ["mul", this.unsignedFactor()];
      } else if (name !== "sqrt" && this.at("/") && this.afterNext.kind !== "function") {
        this.advance();
        [operation, other] = ["div", this.signedPower()];
      } else {
        return tree;
      }
      throw unclear(applied(name, [operation, argument, other]), [operation, tree, other]);
    }

    at(...signs) {
      return this.next.kind === "sign" && signs.includes(this.next.value);
    }

    atFactor() {
      return !["sign", "end"].includes(this.next.kind) || this.at(...OPENING);
    }

    take(...signs) {
      const found = this.at(...signs);
      this.position += found;
      return found;
    }

    advance() {
      this.position += 1;
      return this.last;
    }
  }

  /** Whether the tokens are nothing, one symbol, or a symbol with arguments such as θ(α, γ). */
  function isName(tokens) {
    const shape = tokens.map((token) => (token.kind === "symbol" ? "x" : token.text)).join("");
    return /^(x(\(x(,x)*\))?)?$/.test(shape);
  }

  /** Whether a side that cannot be read is a name such as ℓ′(θ), 1/I(θ) or dℓ/dθ. */
  function isLabel(side, unknown) {
    const isCalled = unknown && [..."(['"].some((sign) => side.replaceAll(" ", "").includes(unknown + sign));
    return isCalled || side.includes("'") || new RegExp(LANGUAGE.label).test(side);
  }

  function checkIndices(tokens, units) {
    const wrong = tokens.find((token) => token.indexed && !units.includes(token.value));
    if (!wrong) return;
    const others = units.length ? filled(LANGUAGE.messages["unit symbols"], Tokens.listed(units)) : "";
    throw new FormulaError(`${filled(LANGUAGE.messages.index, wrong.value)} ${others}`.trim());
  }

  return (text, symbols = [], units = [], aliases = {}) => {
    const sides = Tokens.tidied(text).split("=").map((side) => side.replace(/^ +| +$/g, ""));
    const isWord = (side) => new RegExp(`^(?:${LANGUAGE.word})$`).test(side);
    const steps = [];
    let hasGap = false;
    for (const [place, side] of sides.entries()) {
      const isLast = place + 1 === sides.length;
      const mayBeLabel = !steps.length && !isLast;
      if (!side && !mayBeLabel) throw sides.length > 1 ? refusal("missing after", "=") : refusal("empty");
      let tokens;
      try {
        tokens = Tokens.of(side, symbols, aliases);
        if (mayBeLabel && (isName(tokens) || isWord(side))) continue;
        steps.push(new Parser(tokens).whole());
      } catch (error) {
        if (!(error instanceof FormulaError)) throw error;
        if (mayBeLabel && isLabel(side, error.unknown)) continue;
        if (isLast || !error.unknown) throw error;
        hasGap = true;
        continue;
      }
      checkIndices(tokens, units);
    }
    return { steps, hasGap };
  };
})();
