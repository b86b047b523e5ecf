package dev.ganglion.report.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Builds one self-contained HTML page, from the top down. It escapes all text that it is given. */
public final class Page {
  public static final int MOST_BYTES = 4_900_000;

  private static final String OWN = "/dev/ganglion/report/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final List<String> SCRIPTS =
      List.of(
          "plot.js",
          "save.js",
          "cells.js",
          "figure.js",
          "tracks.js",
          "timeline.js",
          "circuit.js",
          "main.js");
  private static final int LONGEST_TITLE = 200;
  private static final int LONGEST_PARAGRAPH = 2000;
  private static final int LONGEST_CODE = 50_000;

  /** The page loads nothing, and tells the browser to hold it to that. */
  private static final String START =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
      <link rel="icon" href="data:,">
      <title>%s</title>
      <style>
      %s
      </style>
      </head>
      <body>
      <header>%s<dl class="facts">%s</dl></header>
      %s</section>
      <footer>Written by Ganglion %s. Plots by uPlot (MIT licence).</footer>
      <noscript><p>The plots on this page need JavaScript.</p></noscript>
      <script type="application/json" id="data">
      """;

  private static final String END =
      """
      </script>
      <script>
      /* uPlot
      %s*/
      %s
      </script>
      <script type="module">
      %s</script>
      </body>
      </html>
      """;

  private final String title;
  private final String version;
  private final StringBuilder body = new StringBuilder();
  private final ObjectNode data = JsonValues.object();
  private final StringBuilder facts = new StringBuilder();
  private final String header;
  private boolean inSection;

  public Page(String name, String kind, String description, String version) {
    this.version = version;
    title = Formats.shorten(name, LONGEST_TITLE);
    header =
        "<h1>%s %s</h1>\n%s"
            .formatted(
                Formats.xml(title),
                element("small", Formats.shorten(kind, LONGEST_TITLE)),
                description.isEmpty() ? "" : element("p", description) + "\n");
  }

  /** Adds a headline number. */
  public Page fact(String label, String value) {
    facts.append("<div>" + element("dt", label) + element("dd", value) + "</div>");
    return this;
  }

  public static String element(String tag, String text) {
    return "<"
        + tag
        + ">"
        + Formats.xml(Formats.shorten(text, LONGEST_PARAGRAPH))
        + "</"
        + tag
        + ">";
  }

  public Page section(String heading) {
    body.append(inSection ? "</section>\n" : "").append("<section>" + element("h2", heading));
    inSection = true;
    return this;
  }

  public Page paragraph(String text) {
    return text.isEmpty() ? this : markup(element("p", text));
  }

  public Page warning(String text) {
    return markup("<div class=\"warning\">" + element("p", text) + "</div>");
  }

  public Page code(String text) {
    return markup(
        Formats.shorten(text, LONGEST_CODE)
            .lines()
            .map(Formats::xml)
            .collect(Collectors.joining("\n", "<pre>", "</pre>")));
  }

  /** Code that a click on the summary unfolds. It is left out if it is too long to show whole. */
  public Page folded(String summary, String text) {
    return text.length() > LONGEST_CODE
        ? this
        : markup("<details>" + element("summary", summary)).code(text).markup("</details>");
  }

  /** The first row is the head. So many columns are text, and the others numbers. */
  public Page table(int textColumns, List<List<String>> rows) {
    body.append("<div class=\"table\"><table>");
    String tag = "th";
    for (List<String> row : rows) {
      body.append("<tr>");
      for (int k = 0; k < row.size(); k++) {
        body.append("<" + tag + (k < textColumns ? " class=\"text\">" : ">"))
            .append(Formats.xml(Formats.shorten(row.get(k), LONGEST_TITLE)) + "</" + tag + ">");
      }
      body.append("</tr>\n");
      tag = "td";
    }
    return markup("</table></div>");
  }

  public Page figures(List<Figure> figures) {
    body.append("<div class=\"grid\">");
    for (Figure figure : figures) {
      body.append(
          "<figure class=\"%s\" data-figure=\"%s\"></figure>"
              .formatted(figure.width, data.withArray("figures").size()));
      data.withArray("figures").add(figure.json);
    }
    return markup("</div>");
  }

  /** Figures of one height, three to a row if that fills the rows, and else two. */
  public Page figures(List<Figure> figures, int height) {
    figures.forEach(figure -> figure.size(figures.size() % 3 == 0 ? 3 : 2, height));
    return figures(figures);
  }

  /** The place of one view of the recording. */
  public Page timeline(String view) {
    return markup("<div class=\"timeline\" id=\"" + view + "\"></div>");
  }

  public void setRecording(ObjectNode recording) {
    data.set("recording", recording);
  }

  /** Adds markup whose text the caller has escaped. */
  public Page markup(String html) {
    body.append(html).append('\n');
    return this;
  }

  /** Starts the last section, with the command that wrote the page. */
  public Page howToRepeat(String command) {
    return section("How to repeat this").code(command);
  }

  /**
   * The page in UTF-8. The data never becomes a string, which would take several times its size.
   */
  public byte[] html() {
    byte[] json = json();
    String style = resource(UPLOT + "dist/uPlot.min.css") + resource(OWN + "report.css");
    String start =
        START.formatted(
            Formats.xml(title + " · Ganglion"), style, header, facts, body, Formats.xml(version));
    String end =
        END.formatted(
            resource(UPLOT + "LICENSE"),
            resource(UPLOT + "dist/uPlot.iife.min.js"),
            SCRIPTS.stream().map(name -> resource(OWN + name)).collect(Collectors.joining("\n")));
    var html = new ByteArrayOutputStream(json.length + 2 * (start.length() + end.length()));
    html.writeBytes(start.getBytes(UTF_8));
    for (byte next : json) {
      if (next == '<') {
        html.writeBytes("\\u003c".getBytes(UTF_8)); // So that no name can end the script.
      } else {
        html.write(next);
      }
    }
    html.writeBytes(end.getBytes(UTF_8));
    return html.toByteArray();
  }

  private byte[] json() {
    try {
      return new ObjectMapper().writeValueAsBytes(data);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
