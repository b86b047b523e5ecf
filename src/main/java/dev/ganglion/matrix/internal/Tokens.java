package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a formula, and a place among them. */
final class Tokens {
  private static final int MOST = 1000;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*+(?:(?<number>(?:\\d++(?:\\.(?![*/^'])\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?)"
              + "|(?<name>[\\p{L}_][\\p{L}\\d_]*+(?:\\.[\\p{L}_][\\p{L}\\d_]*+)?)"
              + "|[-+<>=!~]=|\\.[*/^']|\\*\\*|&&|\\|\\||\\S)");

  /** MATLAB's spellings and typographic ones, in the words of a circuit's other formulas. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "&&", "and", "&", "and", "||", "or", "|", "or", "~", "not", "!", "not", "~=", "!=", ".'",
          "'", "−", "-", "’", "'");

  enum Kind {
    NUMBER,
    NAME,
    SIGN,
    END
  }

  /** A word, its place in the text from 0, and whether space comes before it. */
  record Token(Kind kind, String text, int start, boolean spaced) {
    InputException error(String cause) {
      return new InputException("column " + (start + 1) + ": " + cause);
    }
  }

  private final String source;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  Tokens(String source) {
    this.source = source;
    Matcher matcher = TOKEN.matcher(source);
    while (matcher.lookingAt()) {
      if (tokens.size() == MOST) {
        throw new InputException("the formula is longer than the limit of 1,000 symbols");
      }
      String word = matcher.group().strip();
      Kind kind = Kind.SIGN;
      if (matcher.group("number") != null) {
        kind = Kind.NUMBER;
      } else if (matcher.group("name") != null && !SYNONYMS.containsValue(word)) {
        kind = Kind.NAME;
      }
      int start = matcher.end() - word.length();
      tokens.add(
          new Token(kind, SYNONYMS.getOrDefault(word, word), start, start > matcher.start()));
      matcher.region(matcher.end(), source.length());
    }
    tokens.add(new Token(Kind.END, "", source.length(), true));
  }

  Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    for (int k = 0; k < tokens.size(); k++) {
      String word = peek(k).text();
      boolean called = peek(k + 1).text().equals("(") && Functions.exists(word);
      if (peek(k).kind() == Kind.NAME && !called && !word.equals("end")) {
        names.add(word);
      }
    }
    return names;
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  Token take() {
    Token token = peek(0);
    next++;
    return token;
  }

  /** Whether the next word is one of these. */
  boolean at(String... words) {
    return List.of(words).contains(peek(0).text());
  }

  boolean atEnd() {
    return peek(0).kind() == Kind.END;
  }

  boolean accept(String word) {
    boolean found = at(word);
    next += found ? 1 : 0;
    return found;
  }

  void require(String word) {
    if (!accept(word)) {
      throw expected("\"" + word + "\"");
    }
  }

  /** Whether a comma comes before the bracket that is open closes. */
  boolean hasComma() {
    int depth = 0;
    for (Token token : tokens.subList(next, tokens.size())) {
      switch (token.text()) {
        case "(", "[" -> depth++;
        case ")", "]" -> depth--;
        default -> {}
      }
      if (depth < 0 || (depth == 0 && token.text().equals(","))) {
        return depth == 0;
      }
    }
    return false;
  }

  /** The text from a token up to the next one. */
  String since(Token first) {
    return source.substring(first.start(), peek(0).start()).strip();
  }

  InputException expected(String what) {
    Token found = peek(0);
    String advice =
        switch (found.text()) {
          case "**" -> " (a power is written ^, or .^ for each entry)";
          case "@" -> " (a matrix product is written *)";
          case "=" -> " (equality is written ==)";
          case "'", "\"" -> " (formulas hold no text; norm(A) is the Frobenius norm)";
          default -> "";
        };
    String actual = atEnd() ? "the formula ends" : "found \"" + found.text() + "\"";
    return found.error("expected " + what + " but " + actual + advice);
  }
}
