package dev.ganglion.report.internal.timeline;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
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
import java.util.Optional;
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

  /** More neurons than this are drawn as a heat map. */
  private static final int MOST_NEURONS = 6;

  private static final int MOST_TARGETS = 3;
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

    if (!circuit.model().phases().isEmpty()) {
      recording.add(Role.PHASES, new PhaseRibbon(run.simulation()));
    }
    addSignal(recording, run.feed().channels(), run.feed()::raw);
    run.scorer().map(RollingScore::new).ifPresent(score -> recording.add(Role.SCORE, score));
    Optional<Target> target = Target.of(circuit);
    target.ifPresent(this::addTarget);
    circuit
        .output()
        .map(run.simulation()::probe)
        .filter(z -> target.isEmpty() || z.size() > MOST_TARGETS)
        .ifPresent(z -> addOutput("Output", z, z::get));
    addForecast();
    addSpikes();
    List<Synapses> plastic =
        circuit.synapses().stream()
            .filter(group -> group.plasticity().isPresent())
            .limit(MOST_PLASTIC_GROUPS)
            .toList();
    List<Population> inner =
        circuit.populations().stream()
            .filter(p -> !p.isInput() && !p.name().equals(circuit.output().orElse("")))
            .filter(p -> !p.isSpiking() || !variables(p).isEmpty())
            .limit(MOST_SMALL_PANELS)
            .toList();
    int lines = inner.stream().mapToInt(p -> Math.min(p.size(), MOST_NEURONS)).sum();
    overviewOfLine = OVERVIEW / Math.max(1, lines + Palette.SIZE * plastic.size());
    plastic.forEach(this::addWeights);
    inner.forEach(this::addActivity);
  }

  /** Adds the values that the circuit, or something that it is compared with, gives as output. */
  public void addOutput(String title, Probe output, IntToDoubleFunction values) {
    if (output.size() > (recording.hasStates() ? Palette.SIZE : MOST_NEURONS)) {
      recording.add(
          Role.OUTPUT, new HeatMap(title, "neuron", output.size(), values), HeatMap.HEIGHT);
      return;
    }
    Axis axis = Axis.linear(Formats.shorten(circuit.output().orElse(""), 12));
    List<Mark> marks = marks(output.size(), output::name);
    recording.add(Role.OUTPUT, new Lines(title, axis, marks, 2 * FULL_DETAIL, values));
  }

  private void addTarget(Target target) {
    Probe output = run.simulation().probe(target.output());
    Probe wanted = run.simulation().probe(target.wanted());
    addOver(
        target.output() + " over its target",
        output.size(),
        output::name,
        output::get,
        wanted::name,
        wanted::get);
  }

  private void addForecast() {
    if (circuit.forecast().isPresent() && !recording.hasStates()) {
      List<String> channels = channels(run.feed().channels());
      addOver(
          "Forecast over the signal",
          channels.size(),
          k -> "forecast",
          run::forecast,
          channels::get,
          run.feed()::raw);
    }
  }

  /** A panel for each of the first few values, which is drawn over what it should be. */
  private void addOver(
      String title,
      int size,
      IntFunction<String> names,
      IntToDoubleFunction values,
      IntFunction<String> wantedNames,
      IntToDoubleFunction wanted) {
    int shown = Math.min(size, MOST_TARGETS);
    for (int k = 0; k < shown; k++) {
      int index = k;
      List<Mark> marks =
          List.of(
              Mark.line(Palette.ORANGE).sized(5).named(wantedNames.apply(k)),
              Mark.line(Palette.BLUE).named(names.apply(k)));
      IntToDoubleFunction both = line -> (line == 0 ? wanted : values).applyAsDouble(index);
      Lines lines = new Lines(title, Axis.linear("value"), marks, FULL_DETAIL / shown, both);
      recording.add(Role.TARGET, lines.remark(size == 1 ? "" : (k + 1) + " of " + size));
    }
  }

  /** The channels of a file without a header are numbered. */
  private static List<String> channels(List<String> names) {
    return names.stream().map(name -> name.matches("\\d+") ? "channel " + name : name).toList();
  }

  public static void addSignal(
      Recording recording, List<String> names, IntToDoubleFunction values) {
    List<String> channels = channels(names);
    int shown = Math.min(channels.size(), MOST_CHANNELS);
    if (shown < channels.size() && !recording.hasStates()) {
      Track map = new HeatMap("Signal", "channel", channels.size(), values);
      recording.add(Role.SIGNAL, map, HeatMap.HEIGHT);
    } else if (shown > 0) {
      List<Mark> marks =
          shown == 1
              ? List.of(Mark.line(Palette.INK).named(channels.get(0)))
              : IntStream.range(0, shown)
                  .mapToObj(k -> Mark.line(Palette.of(Palette.SIZE - 1 - k)).named(channels.get(k)))
                  .toList();
      Axis axis = Axis.linear(shown == 1 ? Formats.shorten(channels.get(0), 14) : "value");
      Lines lines = new Lines("Signal", axis, marks, FULL_DETAIL, values);
      recording.add(Role.SIGNAL, lines.remark(Formats.part(shown, channels.size(), "channel")));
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
    recording.add(Role.WEIGHTS, lines.remark(Formats.part(shown, weights.size(), "synapse")));
  }

  /** The state variables, without the settings that are drawn or listed. */
  private static List<String> variables(Population population) {
    return population.state().stream()
        .map(Assignment::variable)
        .filter(name -> !name.startsWith(NeuronDetails.OWN))
        .toList();
  }

  private void addActivity(Population population) {
    String name = population.name();
    if (population.isSpiking()) {
      List<String> variables = variables(population);
      name += "." + (variables.contains("v") ? "v" : variables.get(0));
    }
    Probe probe = run.simulation().probe(name);
    if (!population.isSpiking() && probe.size() > MOST_NEURONS) {
      Role role = recording.hasStates() ? Role.ACTIVITY : Role.NEURONS;
      recording.add(role, new HeatMap(name, "neuron", probe.size(), probe::get));
      return;
    }
    int shown = Math.min(probe.size(), population.isSpiking() ? 2 : MOST_NEURONS);
    Axis axis = Axis.linear(population.isSpiking() ? "potential" : "activity");
    Lines lines =
        new Lines(name, axis, marks(shown, probe::name), overviewOfLine * shown, probe::get);
    recording.add(
        Role.ACTIVITY,
        lines
            .keys(marks(shown, k -> "[" + k + "]"))
            .unlessConstant()
            .remark(Formats.part(shown, probe.size(), "neuron")));
  }

  private static List<Mark> marks(int count, IntFunction<String> names) {
    return IntStream.range(0, count)
        .mapToObj(k -> Mark.line(Palette.of(k)).named(names.apply(k)))
        .toList();
  }
}
