package dev.ganglion.internal;

import dev.ganglion.InputException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * An error or notice whose remedy is a setting, which each front end names in its own way.
 *
 * <pre>{@code
 * throw Message.of("%s: has a title; use %s", file, Message.setting("skip", 2)).error();
 * }</pre>
 *
 * <p>A caller in Java reads {@code use skip=2}, and the command line says {@code use --skip 2}.
 *
 * @param values those of the format; a message or an input error among them keeps its settings
 */
public record Message(String format, List<Object> values) {
  /** A setting by its name in camel case, with the value to give it, which may be empty. */
  public record Setting(String name, String value) {}

  /** A message with a {@code %s} in the format for each value. */
  public static Message of(String format, Object... values) {
    return new Message(format, List.of(values));
  }

  /** A mention of a setting. */
  public static Setting setting(String name) {
    return new Setting(name, "");
  }

  /** A mention of a setting with its value. */
  public static Setting setting(String name, Object value) {
    return new Setting(name, value.toString());
  }

  /** The error to throw. */
  public InputException error() {
    return new InputException(this);
  }

  /** The text, with each setting as a front end names it. */
  public String text(Function<Setting, String> naming) {
    return String.format(Locale.ROOT, format, values.stream().map(v -> word(v, naming)).toArray());
  }

  private static Object word(Object value, Function<Setting, String> naming) {
    if (value instanceof Setting setting) {
      return naming.apply(setting);
    }
    Object part = value instanceof InputException error ? error.wording() : value;
    return part instanceof Message message ? message.text(naming) : part;
  }

  /** The text for a caller in Java. */
  @Override
  public String toString() {
    return text(s -> s.value().isEmpty() ? "the setting " + s.name() : s.name() + "=" + s.value());
  }
}
