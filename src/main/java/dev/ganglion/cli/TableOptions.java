package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.signal.Missing;
import dev.ganglion.signal.SignalReader;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a table leaves open. */
final class TableOptions {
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
      reader.header(header(header));
    }
    if (separator != null) {
      reader.separator(separator(separator));
    }
    if (decimal != null) {
      reader.decimal(decimal(decimal));
    }
    if (encoding != null) {
      reader.encoding(charset(encoding));
    }
    return reader;
  }

  private static boolean header(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "yes", "true" -> true;
      case "no", "false" -> false;
      default -> throw new InputException("--header " + word + ": say yes or no");
    };
  }

  private static char separator(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space", "spaces" -> ' ';
      default -> {
        if (!word.matches("[^\\p{Alnum}\"\r\n.+\\-\\x{10000}-\\x{10FFFF}]")) {
          throw new InputException(
              "--separator " + word + ": say comma, semicolon, tab, space, or one other mark");
        }
        yield word.charAt(0);
      }
    };
  }

  private static char decimal(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "point", "dot", "." -> '.';
      case "comma", "," -> ',';
      default -> throw new InputException("--decimal " + word + ": say point or comma");
    };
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
