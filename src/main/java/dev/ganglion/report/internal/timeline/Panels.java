package dev.ganglion.report.internal.timeline;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.internal.page.Axis;
import dev.ganglion.report.internal.page.Formats;
import dev.ganglion.report.internal.page.Mark;
import dev.ganglion.report.internal.page.Palette;
import dev.ganglion.report.internal.page.Points;
import dev.ganglion.report.internal.timeline.Recording.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Chooses what a report shows of a run over time. */
public final class Panels {
  /** With this many numbers, a track holds every sample of one of the paper's signals. */
  private static final int FULL_DETAIL = 1 << 18;

  /** What weights and the activities of inner populations share. */
  private static final int OVERVIEW = 1 << 19;

  private static final int MOST_CHANNELS = 4;
  private static final int MOST_NEURONS = 4;
  private static final int MOST_SMALL_PANELS = 16;
  private static final int MOST_PLASTIC_GROUPS = 8;

  private final Run run;
  private final Circuit circuit;
  private final Recording recording;
  private final int overviewOfLine;

  public Panels(Run run, Recording recording) {
    this.recording = recording;
    this.run = run;
    circuit = run.circuit();

    addSignal();
    circuit.output().map(run.simulation()::probe).ifPresent(z -> addOutput("Output", z, z::get));
    addSpikes();
    List<Synapses> plastic =
        circuit.synapses().stream()
            .filter(group -> group.plasticity().isPresent())
            .limit(MOST_PLASTIC_GROUPS)
            .toList();
    List<Population> inner =
        circuit.populations().stream()
            .filter(p -> !p.isInput() && !p.name().equals(circuit.output().orElse("")))
            .filter(p -> !p.isSpiking() || !p.state().isEmpty())
            .limit(MOST_SMALL_PANELS)
            .toList();
    int lines = inner.stream().mapToInt(p -> Math.min(p.size(), MOST_NEURONS)).sum();
    overviewOfLine = OVERVIEW / Math.max(1, lines + Palette.SIZE * plastic.size());
    plastic.forEach(this::addWeights);
    inner.forEach(this::addActivity);
  }

  /** Adds the values that the circuit, or something that it is compared with, gives as output. */
  public void addOutput(String title, Probe output, IntToDoubleFunction values) {
    int shown = Math.min(output.size(), Palette.SIZE);
    Axis axis = Axis.linear(Formats.shorten(circuit.output().orElse(""), 12));
    Lines lines = new Lines(title, axis, marks(shown, output::name), 2 * FULL_DETAIL, values);
    recording.add(Role.OUTPUT, lines.remark(part(shown, output.size(), "neuron")));
  }

  private void addSignal() {
    List<String> channels =
        run.feed().channels().stream()
            .map(name -> name.matches("\\d+") ? "channel " + name : name)
            .toList();
    int shown = Math.min(channels.size(), MOST_CHANNELS);
    if (shown > 0) {
      List<Mark> marks =
          shown == 1
              ? List.of(Mark.line(Palette.INK).named(channels.get(0)))
              : IntStream.range(0, shown)
                  .mapToObj(k -> Mark.line(Palette.of(Palette.SIZE - 1 - k)).named(channels.get(k)))
                  .toList();
      Axis axis = Axis.linear(shown == 1 ? Formats.shorten(channels.get(0), 14) : "value");
      Lines lines = new Lines("Signal", axis, marks, FULL_DETAIL, run.feed()::raw);
      recording.add(Role.SIGNAL, lines.remark(part(shown, channels.size(), "channel")));
    }
  }

  private void addSpikes() {
    List<Population> spiking =
        circuit.populations().stream().filter(Population::isSpiking).limit(Palette.SIZE).toList();
    // A settle block leaves only the spikes of its last iteration, which would mislead.
    List<String> settling =
        circuit.settleBlocks().stream().flatMap(b -> b.populations().stream()).toList();
    List<Population> stepwise = spiking.stream().filter(p -> !settling.contains(p.name())).toList();
    if (!stepwise.isEmpty()) {
      List<String> colours = stepwise.stream().map(p -> Palette.of(spiking.indexOf(p))).toList();
      Raster raster = new Raster(run.simulation(), stepwise, colours);
      recording.add(Role.SPIKES, raster, Math.min(Role.SPIKES.height, 60 + 6 * raster.rows()));
    }
    if (!spiking.isEmpty()) {
      recording.add(Role.RATES, new FiringRates(run.simulation(), spiking));
    }
  }

  /** Some evenly spread weights. Those onto one neuron share its colour, if it has its own. */
  private void addWeights(Synapses group) {
    Probe weights = run.simulation().weightProbe(group.name());
    int[] indices = Points.spread(weights.size(), Palette.SIZE).toArray();
    int shown = indices.length;
    if (shown == 0) {
      return;
    }
    Population target = circuit.population(group.to().population());
    boolean byReceiver = target.size() > 1 && target.size() < shown;
    List<Mark> marks = new ArrayList<>();
    List<Mark> keys = new ArrayList<>();
    for (int index : indices) {
      Simulation.Synapse synapse = run.simulation().synapse(group.name(), index);
      Mark line = Mark.line(Palette.of(byReceiver ? synapse.receiver() : marks.size()));
      marks.add(line.named(weights.name(index)));
      keys.add(line.named("[" + synapse.receiver() + "][" + synapse.sender() + "]"));
    }
    Axis axis = Axis.linear("weight");
    Lines lines =
        new Lines(
            "Weights " + group.name(),
            axis,
            marks,
            overviewOfLine * shown,
            k -> weights.get(indices[k]));
    lines.keys(
        byReceiver ? marks(target.size(), k -> "onto " + target.name() + "[" + k + "]") : keys);
    recording.add(Role.WEIGHTS, lines.remark(part(shown, weights.size(), "synapse")));
  }

  private void addActivity(Population population) {
    String name = population.name();
    if (population.isSpiking()) {
      List<String> variables = population.state().stream().map(Assignment::variable).toList();
      name += "." + (variables.contains("v") ? "v" : variables.get(0));
    }
    Probe probe = run.simulation().probe(name);
    int shown = Math.min(probe.size(), population.isSpiking() ? 2 : MOST_NEURONS);
    Axis axis = Axis.linear(population.isSpiking() ? "potential" : "activity");
    Lines lines =
        new Lines(name, axis, marks(shown, probe::name), overviewOfLine * shown, probe::get);
    recording.add(Role.ACTIVITY, lines.remark(part(shown, probe.size(), "neuron")));
  }

  private static List<Mark> marks(int count, IntFunction<String> names) {
    return IntStream.range(0, count)
        .mapToObj(k -> Mark.line(Palette.of(k)).named(names.apply(k)))
        .toList();
  }

  private static String part(int shown, int all, String noun) {
    return shown == all ? "" : shown + " of " + Formats.count(all, noun);
  }
}
