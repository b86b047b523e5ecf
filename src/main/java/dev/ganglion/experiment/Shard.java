package dev.ganglion.experiment;

import dev.ganglion.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Part {@code number}, counted from 1, of a sweep whose trials are dealt into {@code count}. */
public record Shard(int number, int count) {
  /** The undivided sweep. */
  public static final Shard WHOLE = new Shard(1, 1);

  private static final Pattern FORM = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

  /** Checks that the part exists. */
  public Shard {
    if (number < 1 || number > count) {
      throw new InputException("there is no shard " + number + " of " + count);
    }
  }

  /** Reads {@code K/N}. Shard 0 is shard N, so that a scheduler may count from 0 or from 1. */
  public static Shard parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new InputException("cannot read the shard \"" + text + "\": write K/N, as in 2/8");
    }
    int number = Integer.parseInt(parts.group(1));
    int count = Integer.parseInt(parts.group(2));
    return new Shard(number == 0 ? count : number, count);
  }

  boolean has(int trial) {
    return trial % count == number - 1;
  }
}
