package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Operator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The code that brings a population what its synapses deliver, on dendrites and as jumps. */
final class Inputs {
  private static final Real NOTHING_YET = new Real.Constant(Double.NEGATIVE_INFINITY);

  private record Source(Pathway pathway, SynapseDetails.Target target) {}

  final List<Pathway> pathways = new ArrayList<>();
  private final Neurons neurons;
  private final Code code;

  Inputs(Neurons neurons, Code code) {
    this.neurons = neurons;
    this.code = code;
  }

  /** Fills the wanted dendrites. */
  void gather(Predicate<Port> wanted) {
    for (String dendrite : neurons.population.dendrites()) {
      Port port = new Port(neurons.population.name(), dendrite);
      if (wanted.test(port)) {
        pool(neurons.region(dendrite), sources(port));
      }
    }
  }

  private List<Source> sources(Port port) {
    return pathways.stream()
        .flatMap(
            p ->
                p.details.targets().stream()
                    .filter(t -> t.port().equals(port))
                    .map(t -> new Source(p, t)))
        .toList();
  }

  /** Whether what a dendrite gets depends on its own neuron's state. */
  boolean readsReceiver(Port dendrite) {
    return sources(dendrite).stream()
        .anyMatch(
            s ->
                s.target().formula().stream()
                    .anyMatch(
                        f ->
                            !Collections.disjoint(
                                f.names(), s.pathway().details.postsynaptic().keySet())));
  }

  /** Sums a dendrite's inputs or takes their maximum. With no input it is 0. */
  private void pool(Region dendrite, List<Source> sources) {
    boolean max = sources.get(0).target().effect() == Synapses.Effect.MAX;
    Operator combine = max ? Operator.MAX : Operator.ADD;
    List<Slice> slices = slices(sources.stream().map(Source::pathway).toList());
    if (sources.stream()
        .allMatch(source -> source.pathway().table instanceof SynapseTable.Unrolled)) {
      // Here it is known which input comes first, which shortens the inner loop's critical path.
      Set<Int> reached = new HashSet<>();
      sources.forEach(
          s ->
              s.pathway()
                  .deliver(
                      code,
                      s.target(),
                      slices.get(0),
                      (i, input) ->
                          code.store(
                              dendrite.at(i),
                              reached.add(i)
                                  ? input
                                  : Real.apply(combine, dendrite.at(i), input))));
      return;
    }
    code.split(
        slices,
        slice -> {
          code.each(slice, i -> code.store(dendrite.at(i), max ? NOTHING_YET : Real.zero()));
          sources.forEach(
              s ->
                  s.pathway()
                      .deliver(
                          code,
                          s.target(),
                          slice,
                          (i, input) ->
                              code.store(
                                  dendrite.at(i), Real.apply(combine, dendrite.at(i), input))));
          if (max) {
            code.each(
                slice,
                i ->
                    code.store(
                        dendrite.at(i),
                        Real.apply(
                            Operator.IF,
                            Real.apply(Operator.UNEQUAL, dendrite.at(i), NOTHING_YET),
                            dendrite.at(i),
                            Real.zero())));
          }
        });
  }

  /** Adds the spikes of the wanted groups to the state variables that they aim at. */
  void jump(Predicate<Pathway> wanted) {
    List<Pathway> jumping =
        pathways.stream()
            .filter(wanted)
            .filter(p -> p.details.targets().stream().anyMatch(SynapseDetails.Target::isJump))
            .toList();
    List<String> variables =
        jumping.stream()
            .flatMap(p -> p.details.targets().stream())
            .map(target -> target.port().variable())
            .toList();
    boolean readsNeurons =
        jumping.stream()
            .anyMatch(
                p -> !p.details.presynaptic().isEmpty() || !p.details.postsynaptic().isEmpty());
    List<Slice> slices = readsNeurons ? List.of(Slice.whole(neurons.size())) : slices(jumping);
    // To put a few held values back is cheaper than to test at every synapse.
    boolean putsBack = neurons.isLarge() && !readsNeurons && slices.equals(neurons.slices);
    code.split(
        slices,
        slice -> {
          if (putsBack) {
            neurons.hold(code, slice, variables);
          }
          jumping.forEach(pathway -> pathway.jump(code, slice, !putsBack));
          if (putsBack) {
            neurons.restore(code, slice, variables);
          }
        });
  }

  /** Threads share the work only if they can share each group's. */
  private List<Slice> slices(List<Pathway> some) {
    return some.stream()
        .map(pathway -> pathway.slices(pathway.ownFormulas()))
        .min(Comparator.comparingInt(List::size))
        .orElse(neurons.slices);
  }
}
