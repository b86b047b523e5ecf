package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.signal.Missing;
import dev.ganglion.signal.SignalReader;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a table leaves open. */
final class TableOptions {
  private static final Map<String, Boolean> ANSWERS =
      Map.of("yes", true, "true", true, "no", false, "false", false);
  private static final Map<String, Character> MARKS =
      Map.of("point", '.', "dot", '.', ".", '.', "comma", ',', ",", ',');
  private static final Map<String, Character> SEPARATORS =
      Map.of("comma", ',', "semicolon", ';', "tab", '\t', "\\t", '\t', "space", ' ', "spaces", ' ');

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description = "Bridge missing values: error (the default), hold, linear, zero or skip.")
  @Nullable Missing missing;

  @Option(names = "--skip", paramLabel = "LINES", description = "Pass over a table's first lines.")
  @Nullable Integer skip;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether a table's first row names its columns.")
  @Nullable String header;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      description = "comma, semicolon, tab, space, or the character itself.")
  @Nullable String separator;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A table's code page, such as windows-1251.")
  @Nullable String encoding;

  boolean anyGiven() {
    return Stream.of(missing, skip, header, separator, decimal, encoding)
        .anyMatch(Objects::nonNull);
  }

  /** Returns a new reader with these options. */
  SignalReader reader() {
    SignalReader reader = new SignalReader();
    if (missing != null) {
      reader.missing(missing);
    }
    if (skip != null) {
      if (skip < 0) {
        throw new InputException("--skip " + skip + ": the number of lines cannot be negative");
      }
      reader.skip(skip);
    }
    if (header != null) {
      reader.header(choice("--header", header, ANSWERS, "yes or no"));
    }
    if (separator != null) {
      boolean isMark = separator.matches("[^\\p{Alnum}\"\r\n.+\\-\\x{10000}-\\x{10FFFF}]");
      String hint = "comma, semicolon, tab, space, or one other mark";
      reader.separator(
          isMark ? separator.charAt(0) : choice("--separator", separator, SEPARATORS, hint));
    }
    if (decimal != null) {
      reader.decimal(choice("--decimal", decimal, MARKS, "point or comma"));
    }
    if (encoding != null) {
      reader.encoding(charset(encoding));
    }
    return reader;
  }

  private static <T> T choice(String option, String word, Map<String, T> meanings, String hint) {
    T meaning = meanings.get(word.toLowerCase(Locale.ROOT));
    if (meaning == null) {
      throw new InputException(option + " " + word + ": say " + hint);
    }
    return meaning;
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          "--encoding " + name + ": unknown; some names are UTF-8, windows-1251 and Shift_JIS");
    }
  }
}
