package dev.ganglion.report;

import java.util.Locale;

/** How much of the page's width a plot takes. */
enum Width {
  THIRD,
  HALF,
  FULL;

  String cssClass() {
    return name().toLowerCase(Locale.ROOT);
  }
}
