package dev.ganglion.report;

import java.util.List;

/** Colours that colour-blind readers tell apart: Okabe and Ito's, and then some of Paul Tol's. */
final class Palette {
  static final String BLUE = "#0072b2";
  static final String ORANGE = "#e69f00";
  static final String RED = "#d55e00";
  static final String INK = "#1f2328";
  static final String GREY = "#8c959f";

  private static final List<String> COLOURS =
      List.of(
          BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", RED, "#332288", "#999933", "#882255",
          "#ddcc77", "#117733", "#000000");

  /** How many series can each have a colour of their own. */
  static final int SIZE = COLOURS.size();

  private Palette() {}

  static String of(int index) {
    return COLOURS.get(index % SIZE);
  }
}
