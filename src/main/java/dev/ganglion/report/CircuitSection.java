package dev.ganglion.report;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.report.internal.equations.Part;
import dev.ganglion.report.internal.equations.Part.Line;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Page;
import java.util.List;

/** A circuit on a page: its diagram, with the equations that a click shows. */
final class CircuitSection {
  /** Leaves most of a page's bytes to its recordings. */
  private static final int LONGEST = 500_000;

  private CircuitSection() {}

  static void add(Page page, Circuit circuit) {
    page.section("The circuit");
    String html = html(circuit);
    if (html.isEmpty() || html.length() > LONGEST) {
      page.paragraph("This circuit is too large to draw here. \"ganglion explain\" describes it.");
    } else {
      page.paragraph("Click a population or a link to see its equations.").markup(html);
    }
    page.folded("The whole circuit in words and equations", Explanation.text(circuit));
  }

  private static String html(Circuit circuit) {

    String svg;
    try {
      svg = Diagram.svg(circuit);
    } catch (InputException tooTangled) {
      return "";
    }
    String first = circuit.output().orElse(circuit.populations().get(0).name());

    return "<div class=\"circuit\" data-first=\"%s\">%s<div class=\"equations\">%s%s</div></div>"
        .formatted(
            Formats.xml(first),
            svg,
            parts("population", Part.populations(circuit)),
            parts("synapses", Part.synapses(circuit)));
  }

  private static String parts(String kind, List<Part> parts) {
    StringBuilder html = new StringBuilder();
    for (Part part : parts) {
      html.append(
          "<div class=\"%1$s\" data-about=\"%2$s\"><h3>%2$s %3$s</h3>"
              .formatted(kind, Formats.xml(part.name()), Page.element("span", part.summary())));
      html.append(part.description().isEmpty() ? "" : Page.element("p", part.description()));
      html.append("<dl>");
      for (Line line : part.lines()) {
        html.append(Page.element("dt", line.topic())).append(Page.element("dd", line.text()));
      }
      html.append("</dl></div>\n");
    }
    return html.toString();
  }
}
