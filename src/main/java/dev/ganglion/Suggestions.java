package dev.ganglion;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** The "did you mean" ending of an error about an unknown name. */
public final class Suggestions {
  private static final int MOST_LISTED = 16;

  private Suggestions() {}

  /** Returns a space and a hint in brackets: the nearest known name, or else the known names. */
  public static String hint(String unknown, Collection<String> known) {
    if (known.isEmpty()) {
      return " (there are none)";
    }
    String nearest =
        known.stream().min(Comparator.comparingInt(name -> distance(unknown, name))).orElseThrow();
    int edits = distance(unknown, nearest);
    if (edits <= Math.max(1, unknown.length() / 3) && edits < unknown.length()) {
      return " (did you mean \"" + nearest + "\"?)";
    }
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return " (known: " + listed + (known.size() > MOST_LISTED ? ", ...)" : ")");
  }

  private static int distance(String a, String b) {
    return new DamerauLevenshteinDistance().apply(comparable(a), comparable(b));
  }

  private static String comparable(String name) {
    return name.substring(0, Math.min(name.length(), 100)).toLowerCase(Locale.ROOT);
  }
}
