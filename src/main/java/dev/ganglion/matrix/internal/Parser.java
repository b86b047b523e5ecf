package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import dev.ganglion.matrix.internal.Tokens.Kind;
import dev.ganglion.matrix.internal.Tokens.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A recursive-descent parser that compiles as it reads, with MATLAB's order of operations. */
final class Parser {
  private static final int MOST_NESTING = 64;

  /** The infix operators, loosest first. */
  private static final String[][] INFIX = {
    {"or"},
    {"and"},
    {"<", "<=", ">", ">=", "==", "!="},
    {":"},
    {"+", "-"},
    {"*", "/", "\\", ".*", "./", "%"}
  };

  private static final int COMPARISON = 2;
  private static final int RANGE = 3;

  /** What surrounds the part that is being read. */
  private enum Context {
    PLAIN,
    /** In {@code [a -b]} a space ends an entry. */
    ROW,
    /** In {@code x[a:b]} the colon belongs to the brackets. */
    SLICE
  }

  private final Tokens tokens;
  private final Workspace workspace;
  private Context context = Context.PLAIN;
  private int nesting;
  private String target = "";

  /** What {@code end} stands for, inside an index. */
  private @Nullable Term end;

  Parser(String text, Workspace workspace) {
    tokens = new Tokens(text);
    this.workspace = workspace;
  }

  Term formula() {
    Term term = nested(Context.PLAIN);
    tokens.accept(";");
    if (!tokens.atEnd()) {
      throw tokens.expected("an operator");
    }
    return term;
  }

  Runnable assignments() {
    Runnable first = assignment();
    if (!tokens.accept(";") && !tokens.atEnd()) {
      throw tokens.expected("an operator");
    }
    if (tokens.atEnd()) {
      return first;
    }
    Runnable rest = assignments();
    return () -> {
      first.run();
      rest.run();
    };
  }

  private Runnable assignment() {
    if (tokens.peek(0).kind() != Kind.NAME) {
      throw tokens.expected("a name to assign, as in \"y = W * x\",");
    }
    Token name = tokens.take();
    target = name.text();
    Selection part = tokens.at("(", "[") ? selection(read(name)) : null;
    while (part != null && tokens.at("(", "[")) {
      part = part.then(selection(part.read()));
    }
    if (!tokens.at("=", "+=", "-=")) {
      throw tokens.expected("\"=\"");
    }
    Token sign = tokens.take();
    Term given = nested(Context.PLAIN);
    Term value =
        sign.text().equals("=")
            ? given
            : infix(
                sign, sign.text().substring(0, 1), part == null ? read(name) : part.read(), given);
    Selection chosen = part;
    return at(
        name,
        () -> {
          Term variable = workspace.write(name.text(), value);
          return chosen == null
              ? Selection.assignAll(name.text(), variable, value)
              : chosen.assign(value);
        });
  }

  private Term nested(Context inner) {
    return nested(inner, () -> level(0));
  }

  private Term nested(Context inner, Supplier<Term> reader) {
    if (++nesting > MOST_NESTING) {
      throw tokens.peek(0).error("the formula is nested deeper than the limit of " + MOST_NESTING);
    }
    Context outer = context;
    context = inner;
    Term term = reader.get();
    context = outer;
    nesting--;
    return term;
  }

  private Term level(int level) {
    if (level == INFIX.length) {
      return signed(this::power);
    }
    if (level == COMPARISON && tokens.at("not")) {
      Token not = tokens.take();
      Term operand = nested(context, () -> level(COMPARISON));
      return term(not, () -> Entrywise.apply("not", operand));
    }
    Term left = level(level + 1);
    if (level == RANGE) {
      return context != Context.SLICE && tokens.at(":") ? range(left) : left;
    }
    for (int count = 0; tokens.at(INFIX[level]) && !startsEntry(); count++) {
      Token sign = tokens.take();
      if (level == COMPARISON && count > 0) {
        throw sign.error("comparisons do not chain; join them with \"and\"");
      }
      left = infix(sign, sign.text(), left, level(level + 1));
    }
    return left;
  }

  private Term infix(Token place, String operator, Term left, Term right) {
    return term(place, () -> Algebra.infix(operator, left, right));
  }

  /** As in MATLAB, {@code [a -b]} and {@code [a (b)]} have two entries, and {@code [a - b]} one. */
  private boolean startsEntry() {
    return context == Context.ROW
        && tokens.peek(0).spaced()
        && (tokens.at("(", "[") || (tokens.at("+", "-") && !tokens.peek(1).spaced()));
  }

  private Term range(Term first) {
    Token colon = tokens.take();
    Term second = level(RANGE + 1);
    Term third = tokens.accept(":") ? level(RANGE + 1) : null;
    return term(
        colon,
        () ->
            third == null
                ? Arrangement.range(first, Term.constant(1), second)
                : Arrangement.range(first, second, third));
  }

  private Term signed(Supplier<Term> unsigned) {
    if (!tokens.at("+", "-")) {
      return unsigned.get();
    }
    Token sign = tokens.take();
    Term operand = nested(context, () -> signed(unsigned));
    return sign.text().equals("+") ? operand : infix(sign, "*", Term.constant(-1), operand);
  }

  private Term power() {
    Term term = indexed();
    boolean raised = false;
    while (tokens.at("'", "^", ".^")) {
      Token sign = tokens.take();
      Term base = term;
      if (sign.text().equals("'")) {
        term = term(sign, () -> Arrangement.transpose(base));
      } else if (raised) {
        throw sign.error("say with brackets which power comes first");
      } else {
        raised = true;
        term = infix(sign, sign.text(), base, signed(this::indexed));
      }
    }
    return term;
  }

  private Term indexed() {
    Term term = atom();
    while (tokens.at("(", "[") && !startsEntry()) {
      if (term.isNumber() && tokens.at("(") && tokens.peek(0).spaced()) {
        throw tokens.expected("an operator");
      }
      term = term(tokens.peek(0), selection(term)::read);
    }
    return term;
  }

  private Term atom() {
    if (tokens.accept("(")) {
      Term inner = nested(Context.PLAIN);
      tokens.require(")");
      return inner;
    }
    if (tokens.at("[")) {
      return blocks(tokens.take());
    }
    Token token = tokens.peek(0);
    if (token.kind() != Kind.NUMBER && token.kind() != Kind.NAME) {
      throw tokens.expected("a number, a name or a bracket");
    }
    tokens.take();
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw token.error(token.text() + " is too large a number");
      }
      if (tokens.at("(") && !startsEntry()) {
        throw tokens.expected("an operator");
      }
      return Term.constant(value);
    }
    boolean isName = workspace.has(token.text()) && !Functions.exists(token.text());
    if (tokens.at("(") && !startsEntry() && !isName) {
      return call(token);
    }
    // MATLAB calls these two without brackets.
    boolean draws = !workspace.has(token.text()) && List.of("rand", "randn").contains(token.text());
    Call bare = new Call(token.text(), token.text(), List.of(), false, workspace);
    return draws ? term(token, () -> Functions.find(token.text()).compile(bare)) : read(token);
  }

  private Term read(Token name) {
    if (end != null && name.text().equals("end")) {
      return end;
    }
    if (name.text().equals("Inf") && !workspace.has("Inf")) {
      return Term.constant(Double.POSITIVE_INFINITY);
    }
    if (!workspace.has(name.text()) && name.text().equals(target)) {
      throw name.error(
          "\"" + target + "\" is read before it has a value; give it one under \"start\"");
    }
    return at(name, () -> workspace.read(name.text()));
  }

  private Term call(Token name) {
    Functions.Definition function = at(name, () -> Functions.find(name.text()));
    tokens.require("(");
    List<Term> arguments = new ArrayList<>();
    boolean skipped = false;
    while (!tokens.accept(")")) {
      if (!arguments.isEmpty() && !tokens.accept(",")) {
        throw tokens.expected("\")\"");
      }
      if (arguments.size() == 1
          && !skipped
          && tokens.at("[")
          && tokens.peek(1).text().equals("]")) {
        tokens.take();
        tokens.take();
        skipped = true;
      } else {
        arguments.add(nested(Context.PLAIN));
      }
    }
    if (workspace.has(name.text())
        && arguments.stream().allMatch(a -> a.isConstant() && a.isNumber())) {
      throw name.error(
          "\"" + name.text() + "\" is also a function; rename it, or index it from 0 with [ ]");
    }
    Call call = new Call(name.text(), tokens.since(name), arguments, skipped, workspace);
    return term(name, () -> function.compile(call));
  }

  private Term blocks(Token open) {
    List<List<Term>> rows = new ArrayList<>();
    do {
      List<Term> row = new ArrayList<>();
      do {
        row.add(nested(Context.ROW));
      } while (tokens.accept(",") || (tokens.peek(0).spaced() && !tokens.at(";", "]", "")));
      rows.add(row);
    } while (tokens.accept(";") && !tokens.at("]"));
    tokens.require("]");
    return term(open, () -> Arrangement.blocks(rows));
  }

  /**
   * Round brackets count from 1, as in MATLAB, and square ones from 0, as Ganglion prints names.
   */
  private Selection selection(Term whole) {
    Token open = tokens.take();
    boolean round = open.text().equals("(");
    boolean all = tokens.at(":");
    boolean pair = tokens.hasComma();
    boolean byRow = pair || (!round && !whole.isVector());
    Term first = index(byRow ? whole.rows() : whole.entries(), round);
    Term second = tokens.accept(",") ? index(whole.columns(), round) : null;
    tokens.require(round ? ")" : "]");
    int base = round ? 1 : 0;
    return at(
        open,
        () ->
            byRow
                ? Selection.of(
                    whole, first, second == null ? count(base, whole.columns()) : second, base)
                : Selection.of(whole, first, base, whole.rows() > 1 || (all && round)));
  }

  private Term index(int length, boolean round) {
    if (round && tokens.accept(":")) {
      return count(1, length);
    }
    Term outer = end;
    end = round ? Term.constant(length) : null;
    Term index = tokens.at(":") ? Term.constant(0) : nested(round ? Context.PLAIN : Context.SLICE);
    if (!round && tokens.at(":")) {
      Token colon = tokens.take();
      Term first = index;
      Term stop = tokens.at(",", "]") ? Term.constant(length) : nested(Context.SLICE);
      index =
          term(
              colon,
              () -> {
                int from = first.whole("the start of a slice", 0, length - 1);
                return count(from, stop.whole("the end of a slice", from + 1, length) - from);
              });
    }
    end = outer;
    return index;
  }

  private static Term count(int from, int length) {
    return Arrangement.range(
        Term.constant(from), Term.constant(1), Term.constant(from + length - 1));
  }

  private Term term(Token place, Supplier<Term> maker) {
    return at(place, () -> workspace.count(maker.get()));
  }

  /** Gives an error that knows nothing of the text its column. */
  private static <T> T at(Token place, Supplier<T> maker) {
    try {
      return maker.get();
    } catch (InputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }
}
