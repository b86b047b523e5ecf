package dev.ganglion.expression;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A recursive-descent parser for one formula. */
final class Parser {
  private static final int MAX_TOKENS = 1000;
  private static final int MAX_DEPTH = 64;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*+(?:(?<number>(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)"
              + "|(?<name>[\\p{L}_][\\p{L}\\d_.]*+)|(?<sign>[<>=!]=|\\*\\*|&&|\\|\\||\\S))");

  private enum Kind {
    NUMBER,
    NAME,
    SIGN,
    END
  }

  private record Token(Kind kind, String text, int column) {}

  private final List<Token> tokens = new ArrayList<>();
  private int next;
  private int depth;

  Parser(String text) {
    Matcher matcher = TOKEN.matcher(text);
    while (matcher.lookingAt()) {
      if (tokens.size() == MAX_TOKENS) {
        throw new InputException("the formula is longer than the limit of 1,000 symbols");
      }
      String word = matcher.group().strip();
      Kind kind = Kind.SIGN;
      if (matcher.group("number") != null) {
        kind = Kind.NUMBER;
      } else if (matcher.group("name") != null && !List.of("and", "or", "not").contains(word)) {
        kind = Kind.NAME;
      }
      tokens.add(new Token(kind, word, matcher.end() - word.length() + 1));
      matcher.region(matcher.end(), text.length());
    }
    tokens.add(new Token(Kind.END, "", text.length() + 1));
  }

  Expression formula() {
    Expression result = nested(Precedence.OR);
    if (peek().kind() != Kind.END) {
      throw expected("an operator");
    }
    return result;
  }

  private Expression nested(int precedence) {
    if (++depth > MAX_DEPTH) {
      throw error(peek(), "the formula is nested deeper than the limit of " + MAX_DEPTH);
    }
    Expression result = level(precedence);
    depth--;
    return result;
  }

  private Expression level(int precedence) {
    if (precedence == Precedence.POWER) {
      Expression base = atom();
      return accept("^") ? Expression.call(Operator.POWER, base, nested(Precedence.SIGN)) : base;
    }
    if (precedence == Precedence.SIGN && accept("+")) {
      return nested(precedence);
    }
    if (precedence == Precedence.NOT || precedence == Precedence.SIGN) {
      return operator(precedence)
          .map(prefix -> Expression.call(prefix, nested(precedence)))
          .orElseGet(() -> level(precedence + 1));
    }
    Expression left = level(precedence + 1);
    for (int count = 0; ; count++) {
      Token token = peek();
      Optional<Operator> infix = operator(precedence);
      if (infix.isEmpty()) {
        return left;
      }
      if (precedence == Precedence.COMPARISON && count > 0) {
        throw error(token, "comparisons do not chain; join them with \"and\"");
      }
      left = Expression.call(infix.get(), left, level(precedence + 1));
    }
  }

  private Optional<Operator> operator(int precedence) {
    if (peek().kind() == Kind.SIGN) {
      for (Operator candidate : Operator.withPrecedence(precedence)) {
        if (accept(candidate.symbol())) {
          return Optional.of(candidate);
        }
      }
    }
    return Optional.empty();
  }

  private Expression atom() {
    Token token = peek();
    if (accept("(")) {
      Expression inner = nested(Precedence.OR);
      close();
      return inner;
    }
    if (token.kind() == Kind.NUMBER) {
      next++;
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw error(token, token.text() + " is too large a number");
      }
      return new Constant(value);
    }
    if (token.kind() != Kind.NAME) {
      throw expected("a number, a name or \"(\"");
    }
    next++;
    if (accept("(")) {
      return call(token);
    }
    return token.text().equals("pi") ? new Constant(Math.PI) : new Name(token.text());
  }

  private Expression call(Token name) {
    Operator function = function(name);
    List<Expression> operands = new ArrayList<>();
    if (!accept(")")) {
      do {
        operands.add(nested(Precedence.OR));
      } while (accept(","));
      close();
    }
    if ((function == Operator.MIN || function == Operator.MAX) && operands.size() > 2) {
      return operands.stream().reduce((a, b) -> Expression.call(function, a, b)).orElseThrow();
    }
    if (operands.size() != function.arity()) {
      String takes = function.arity() + (function.arity() == 1 ? " argument" : " arguments");
      throw error(name, name.text() + " takes " + takes + ", not " + operands.size());
    }
    return new Call(function, operands);
  }

  private static Operator function(Token name) {
    List<Operator> functions = Operator.withPrecedence(Precedence.ATOM);
    List<String> symbols = functions.stream().map(Operator::symbol).toList();
    if (name.text().equals("pow")) {
      return Operator.POWER;
    }
    if (!symbols.contains(name.text())) {
      String hint =
          switch (name.text()) {
            case "rand", "random" -> " (write uniform(0, 1))";
            case "randn" -> " (write normal(0, 1))";
            case "sum", "mean" -> " (a dendrite sums its synapses, and a rule has \"sums\")";
            case "ln" -> " (write log)";
            default -> Suggestions.hint(name.text(), symbols);
          };
      throw error(name, "no function \"" + name.text() + "\"" + hint);
    }
    return functions.get(symbols.indexOf(name.text()));
  }

  private void close() {
    if (!accept(")")) {
      throw expected("\")\"");
    }
  }

  private Token peek() {
    return tokens.get(next);
  }

  private boolean accept(String sign) {
    boolean found = peek().kind() == Kind.SIGN && peek().text().equals(sign);
    if (found) {
      next++;
    }
    return found;
  }

  private InputException expected(String what) {
    Token found = peek();
    String advice =
        switch (found.text()) {
          case "**" -> " (a power is written ^)";
          case "&&", "&" -> " (write \"and\")";
          case "||", "|" -> " (write \"or\")";
          case "!" -> " (write \"not\")";
          case "=" -> " (equality is written ==)";
          case "'" ->
              " (this formula is for one neuron or synapse; matrix formulas belong in a theory)";
          case "[" -> " (formulas have no indexing; a synapse brings in other neurons' values)";
          default -> "";
        };
    String actual =
        found.kind() == Kind.END ? "the formula ends" : "found \"" + found.text() + "\"";
    return error(found, "expected " + what + " but " + actual + advice);
  }

  private static InputException error(Token token, String cause) {
    return new InputException("column " + token.column() + ": " + cause);
  }
}
