package dev.ganglion.report.internal.page;

import java.util.List;

/** Colours that colour-blind readers tell apart: Okabe and Ito's, and then some of Paul Tol's. */
public final class Palette {
  public static final String BLUE = "#0072b2";
  public static final String ORANGE = "#e69f00";
  public static final String RED = "#d55e00";
  public static final String INK = "#1f2328";
  public static final String GREY = "#8c959f";

  private static final List<String> COLOURS =
      List.of(
          BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", RED, "#332288", "#999933", "#882255",
          "#ddcc77", "#117733", "#000000");

  /** How many series can each have a colour of their own. */
  public static final int SIZE = COLOURS.size();

  private Palette() {}

  public static String of(int index) {
    return COLOURS.get(index % SIZE);
  }
}
