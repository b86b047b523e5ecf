package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.report.internal.equations.Part;
import dev.ganglion.report.internal.equations.Part.Line;
import dev.ganglion.report.internal.equations.Schedule;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A circuit in words and equations. */
public final class Explanation {
  private Explanation() {}

  /** The parameters, the equations, the order of a step and the theory, as lines of plain text. */
  public static String text(Circuit circuit) {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    sections.put("Parameters", aligned(parameters(circuit)));
    sections.put("Populations (i is the neuron, t the step)", lines(Part.populations(circuit)));
    sections.put("Synapses (i receives, j sends)", lines(Part.synapses(circuit)));
    sections.put("Each step", Schedule.step(circuit));
    sections.put("Phases", Schedule.phases(circuit.model().phases()));
    sections.values().removeIf(List::isEmpty);
    circuit.closedForm().ifPresent(name -> sections.put("Closed form: " + name, List.of()));
    sections.putAll(Theory.of(circuit).written());

    List<String> out = new ArrayList<>(List.of(circuit.name()));
    if (!circuit.description().isEmpty()) {
      out.add(circuit.description());
    }
    for (Map.Entry<String, List<String>> section : sections.entrySet()) {
      out.addAll(List.of("", section.getKey()));
      section.getValue().forEach(line -> out.add("  " + line));
    }
    return out.stream().map(line -> Formats.printable(line) + "\n").collect(Collectors.joining());
  }

  private static List<Line> parameters(Circuit circuit) {
    List<Line> lines = new ArrayList<>();
    for (Map.Entry<String, Double> each : circuit.parameters().entrySet()) {
      String formula =
          circuit.file().parameterFormula(each.getKey()).map(f -> " = " + f).orElse("");
      lines.add(new Line(each.getKey(), Formats.number(each.getValue(), 10) + formula));
    }
    return lines;
  }

  private static List<String> lines(List<Part> parts) {
    List<String> out = new ArrayList<>();
    for (Part part : parts) {
      out.add(part.name() + ": " + part.summary());
      if (!part.description().isEmpty()) {
        out.add("  " + part.description());
      }
      aligned(part.lines()).forEach(line -> out.add("  " + line));
    }
    return out;
  }

  private static List<String> aligned(List<Line> lines) {
    int width = lines.stream().mapToInt(line -> line.topic().length()).max().orElse(0) + 2;
    return lines.stream()
        .map(line -> line.topic() + " ".repeat(width - line.topic().length()) + line.text())
        .toList();
  }
}
