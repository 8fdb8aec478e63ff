// From typed text to tokens, step for step as models/formulas/tokens.py. LANGUAGE holds the spellings.
"use strict";

/** Text cannot be read as a formula. `unknown` is the name or character that cannot be used, if that is why. */
class FormulaError extends Error {
  constructor(message, unknown = "") {
    super(message);
    this.unknown = unknown;
  }
}

/** The template with the parts in place of #0, #1 and so on. */
const filled = (template, ...parts) => template.replace(/#(\d)/g, (_, place) => parts[place]);

const refusal = (reason, ...parts) => new FormulaError(filled(LANGUAGE.messages[reason], ...parts));

function replaced(text, replacements) {
  for (const [pattern, replacement] of replacements) {
    text = text.replace(new RegExp(pattern, "g"), replacement);
  }
  return text;
}

const Tokens = (() => {
  const SIGN = /^(?:\*\*|\.sum\(\)|[-+*/^,()[\]{}])/;

  const entry = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);
  const beginning = (pattern, text) => text.match(`^(?:${pattern})`)?.[0];
  const isLatinLetter = (text) => /^[A-Za-z]$/.test(text);
  const letterOf = (name) => entry(LANGUAGE.greek, name);

  /** The text with one spelling for each sign, whichever program it was written in. */
  function tidied(text) {
    if ([...text].length > LANGUAGE.mostCharacters) throw refusal("long");
    text = replaced(text, LANGUAGE.raisedAndLowered);
    text = replaced(text.normalize("NFKD"), LANGUAGE.tidying);
    for (const [pattern, reason] of LANGUAGE.refusals) {
      if (new RegExp(pattern).test(text)) throw refusal(reason);
    }
    return text.normalize("NFC");
  }

  /** The parts of a name, with Greek spelled out: "λ1_hat" gives "lambda", "1" and "hat". */
  function nameParts(symbol) {
    const spelled = (part) => Object.keys(LANGUAGE.greek).find((name) => letterOf(name) === part);
    const parts = symbol.match(/[0-9]+|[^0-9_]+/g) ?? [];
    return parts.map((part) => spelled(part) ?? entry(LANGUAGE.otherNames, part) ?? part);
  }

  /** The symbols for a message, each Greek one with its letter. */
  const listed = (symbols) =>
    symbols.map((name) => `\`${name}\`` + (letterOf(name) ? ` (${letterOf(name)})` : "")).join(", ");

  /** The tokens of tidied text. The last one marks the end. */
  function of(text, symbols, aliases) {
    const names = [
      ...symbols.flatMap((symbol) => spellings(symbol).map((typed) => ["symbol", symbol, typed])),
      ...Object.entries(aliases).flatMap(([alias, symbol]) => spellings(alias).map((typed) => ["symbol", symbol, typed])),
      ...Object.entries(LANGUAGE.functions).map(([typed, value]) => ["function", value, typed]),
      ...Object.entries(LANGUAGE.constants).map(([typed, value]) => ["constant", value, typed]),
    ];
    const tokens = [];
    let position = 0;
    while (position < text.length) {
      if (text[position] === " ") {
        position += 1;
        continue;
      }
      const found = tokensAt(text.slice(position), names, symbols);
      found[0].spaced = text[position - 1] === " ";
      tokens.push(...found);
      position += found.reduce((total, token) => total + token.text.length, 0);
    }
    return [...tokens, { kind: "end", value: "", text: "" }];
  }

  function tokensAt(rest, names, symbols) {
    const number = beginning(LANGUAGE.number, rest);
    if (number) return [{ kind: "number", value: number, text: number }];
    const sign = rest.match(SIGN)?.[0];
    if (sign) return [{ kind: "sign", value: sign, text: sign }];
    const word = beginning(LANGUAGE.word, rest);
    const [character] = rest;
    if (!word) throw new FormulaError(filled(LANGUAGE.messages.character, visible(character)), character);
    const found = split(word, rest.slice(word.length).trimStart(), names);
    if (isProduct(found, word)) return found;
    const message = LANGUAGE.messages[symbols.length ? "unknown" : "no symbols"];
    throw new FormulaError(filled(message, word, listed(symbols)), word);
  }

  /** Each part as a word or a Greek letter, and the parts with or without `_` between them. */
  function spellings(symbol) {
    const choices = nameParts(symbol).map((part) => {
      const others = Object.keys(LANGUAGE.otherNames).filter((other) => LANGUAGE.otherNames[other] === part);
      return [part, ...(letterOf(part) ?? ""), ...others];
    });
    const joined = (starts, ends) => starts.flatMap((start) => ends.flatMap((end) => [start + end, `${start}_${end}`]));
    return [symbol, ...choices.reduce(joined)];
  }

  /** The names that a word such as `rlnθ` is made of. An unknown part is a token of no kind. */
  function split(word, following, names) {
    const tokens = [];
    let rest = word;
    while (rest) {
      const token = longestName(rest, following, names);
      const index = token.kind === "symbol" && beginning(LANGUAGE.index, rest.slice(token.text.length));
      if (index) Object.assign(token, { text: token.text + index, indexed: true });
      rest = rest.slice(token.text.length);
      const isPower = !rest && /^(?:\^|\*\*)/.test(following);
      if (token.kind === "constant" && token.value === "e" && word.length > 1 && !isPower) {
        token.kind = ""; // or `beta` would be b·e·t·a
      }
      tokens.push(token);
      if (token.kind === "function" && /^[0-9]/.test(rest)) break; // a number follows, as in ln2
    }
    return tokens;
  }

  /** The name that `rest` begins with. Of two equally long ones, the one in the same case. */
  function longestName(rest, following, names) {
    let best = { kind: "", value: "", text: rest };
    let bestRank = 0;
    for (const [kind, value, typed] of names) {
      const text = rest.slice(0, typed.length);
      if (text.toLowerCase() !== typed.toLowerCase()) continue;
      const isCalled = text === rest && /^[([{]/.test(following);
      if (isCalled && text !== typed && isLatinLetter(text)) continue; // R(t) is not r·t
      // gamma is a symbol, and log10 alone is ln 10.
      if (["Gamma", "log10"].includes(value) && kind === "function" && !isCalled) continue;
      const rank = 2 * typed.length + (text === typed);
      if (rank > bestRank) [best, bestRank] = [{ kind, value, text }, rank];
    }
    return best;
  }

  /** Whether the word is really made of these names, and is not some other word. */
  function isProduct(tokens, word) {
    if (!tokens.every((token) => token.kind)) return false;
    const isOtherWord = LANGUAGE.notProducts.includes(word.toLowerCase()) || letterOf(word.toLowerCase());
    if (tokens.length > 1 && isOtherWord) return false;
    return tokens.filter((token) => isLatinLetter(token.text)).length <= LANGUAGE.mostJoinedLetters;
  }

  function visible(character) {
    if (!/[\p{C}\p{M}\p{Z}`]/u.test(character)) return character;
    return `U+${character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  }

  return { tidied, nameParts, letterOf, listed, of };
})();
