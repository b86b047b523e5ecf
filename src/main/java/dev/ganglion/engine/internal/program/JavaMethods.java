package dev.ganglion.engine.internal.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The methods of a kernel, each kept once, in as many nested classes as they need. */
final class JavaMethods {
  /** So many characters cannot fill the table of constants in a class file. */
  private static final int CLASS_CHARACTERS = 100_000;

  private static final String MEMORY =
      """
      double[][] reals = k.reals;
      int[][] ints = k.ints;
      double[] r = reals[0];
      int[] n = ints[0];
      int fault;
      """;

  /** The name of each method, by its parameters and body. */
  private final Map<String, String> methods = new HashMap<>();

  private final List<StringBuilder> classes = new ArrayList<>();

  /** Returns the name of a method, which it adds unless there is one just like it. */
  String add(String parameters, String statements) {
    return methods.computeIfAbsent(
        "(Kernel k, long t" + parameters + ") " + braces(MEMORY + statements + "return 0;\n"),
        text -> {
          if (classes.isEmpty()
              || classes.get(classes.size() - 1).length() + text.length() > CLASS_CHARACTERS) {
            classes.add(new StringBuilder());
          }
          classes.get(classes.size() - 1).append("static int m" + methods.size() + text);
          return "Part" + (classes.size() - 1) + ".m" + methods.size();
        });
  }

  static String braces(String statements) {
    return "{\n" + statements.indent(2) + "}\n";
  }

  @Override
  public String toString() {
    StringBuilder members = new StringBuilder();
    for (int part = 0; part < classes.size(); part++) {
      members.append(
          "\nstatic final class Part" + part + " " + braces(classes.get(part).toString()));
    }
    return members.toString();
  }
}
