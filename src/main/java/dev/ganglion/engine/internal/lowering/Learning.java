package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The code of one group's learning rule. */
public final class Learning {
  private final Pathway pathway;
  private final Plasticity rule;
  private final SynapseDetails.Rule more;
  private final Formulas formulas;
  private final List<Slice> slices;

  /** Whether the rule visits every synapse in every step. */
  private final boolean clocked;

  /** When each synapse was last touched. A rule that acts only on spikes decays its traces then. */
  private final @Nullable Region touched;

  Learning(Pathway pathway, Network network) {
    this.pathway = pathway;
    String name = pathway.group.name();
    MemoryLayout layout = network.layout;
    rule = pathway.group.plasticity().orElseThrow();
    more = pathway.details.rule();
    formulas = new Formulas(network.circuit.parameters(), layout.stream("plasticity/" + name));
    slices = pathway.slices(formulas());
    pathway.presynaptic.putAll(rule.presynaptic());
    Stream.of(rule.postsynaptic(), rule.modulators())
        .forEach(
            ports ->
                ports.forEach((key, port) -> pathway.postsynaptic.put(key, network.region(port))));
    more.sums()
        .forEach(
            sum -> pathway.postsynaptic.put(sum.variable(), layout.reals(pathway.receiver.slices)));
    clocked =
        rule.change().isPresent()
            || rule.traces().stream()
                .anyMatch(
                    trace ->
                        trace instanceof Plasticity.Updated
                            || more.periodic().stream()
                                .anyMatch(set -> set.variable().equals(trace.name()))
                            || reads(
                                Stream.concat(more.sums().stream(), more.periodic().stream())
                                    .map(Assignment::formula),
                                trace.name()));

    Map<String, Boolean> sides = new HashMap<>();
    rule.traces()
        .forEach(
            trace ->
                NeuronTrace.side(trace, pathway, formulas.parameters().keySet())
                    .ifPresent(side -> sides.put(trace.name(), side)));
    // A checkpoint has one time for all the traces of a synapse, so they wait for spikes all or
    // none.
    boolean waits = !clocked && sides.size() < rule.traces().size();
    for (Plasticity.Trace trace : rule.traces()) {
      Boolean bySender = sides.get(trace.name());
      if (bySender != null && !waits) {
        Region values = layout.reals((bySender ? pathway.sender : pathway.receiver).size());
        pathway.neuronTraces.put(
            trace.name(), new NeuronTrace(values, bySender, decay((Plasticity.Decaying) trace)));
      } else {
        pathway.variables.put(
            trace.name(),
            layout.saved("traces/" + name + "." + trace.name(), pathway.allocate(layout)));
      }
    }
    touched = waits ? layout.saved("touched/" + name, pathway.allocate(layout)) : null;
  }

  private double decay(Plasticity.Decaying trace) {
    return -formulas.parameters().getOrDefault("dt", 1.0) / trace.tau();
  }

  /** Whether a checkpoint gives each synapse's traces a time that the simulation does not keep. */
  public boolean dropsTimes() {
    return !clocked && touched == null;
  }

  /** A rule that acts only on spikes lets its traces decay even while learning is off. */
  void always(Code code) {
    if (!clocked) {
      pathway.neuronTraces.values().forEach(trace -> trace.decay(code));
    }
  }

  /** Everything that the rule computes. */
  public Stream<Expression> formulas() {
    return Stream.concat(
        eachStep(),
        Stream.concat(more.sums().stream(), more.periodic().stream()).map(Assignment::formula));
  }

  private Stream<Expression> eachStep() {
    return Stream.of(
            rule.change().stream(),
            rule.traces().stream()
                .flatMap(
                    t ->
                        t instanceof Plasticity.Updated updated
                            ? Stream.of(updated.update())
                            : Stream.<Expression>empty()),
            Stream.concat(rule.onPre().stream(), rule.onPost().stream()).map(Assignment::formula))
        .flatMap(some -> some);
  }

  private static boolean reads(Stream<Expression> formulas, String name) {
    return formulas.anyMatch(formula -> formula.names().contains(name));
  }

  /** What the rule does at the start of some steps. */
  void periodic(Code code) {
    code.every(
        more.every(),
        () -> {
          sum(code, () -> more.periodic().stream().map(Assignment::formula));
          for (Assignment set : more.periodic()) {
            pathway.table.update(
                code,
                slices,
                s -> assign(code, s, set),
                List.of(pathway.region(set.variable())),
                pathway.fault);
          }
        });
  }

  /** The first half of a step's learning: the sums, the traces and the arriving spikes. */
  void early(Code code) {
    sum(code, this::eachStep);
    List<Region> traces = ownTraces().map(trace -> pathway.region(trace.name())).toList();
    if (clocked) {
      pathway.neuronTraces.values().forEach(trace -> trace.decay(code));
    }
    if (clocked && !traces.isEmpty()) {
      pathway.table.update(
          code, slices, synapse -> moveTraces(code, synapse, Real.one()), traces, pathway.fault);
    }
    onSpikes(code, rule.onPre(), pathway::forEachArrivingSender, pathway::forEachArrival);
  }

  private Stream<Plasticity.Trace> ownTraces() {
    return rule.traces().stream().filter(trace -> !pathway.neuronTraces.containsKey(trace.name()));
  }

  @FunctionalInterface
  private interface Walk {
    void visit(Code code, Slice slice, Consumer<SynapseTable.Synapse> body);
  }

  /** Runs the assignments in order, each for the neurons that spike or for their synapses. */
  private void onSpikes(
      Code code,
      List<Assignment> assignments,
      BiConsumer<Code, Consumer<Int>> neurons,
      Walk synapses) {
    for (int k = 0; k < assignments.size(); ) {
      Assignment first = assignments.get(k);
      NeuronTrace trace = pathway.neuronTraces.get(first.variable());
      if (trace != null) {
        neurons.accept(
            code,
            i -> {
              code.store(
                  trace.values().at(i),
                  formulas.translate(first.formula(), name -> trace.values().at(i)));
              code.requireFinite(trace.values().at(i), pathway.fault);
            });
        k++;
      } else {
        List<Assignment> run =
            assignments.stream()
                .skip(k)
                .takeWhile(a -> !pathway.neuronTraces.containsKey(a.variable()))
                .toList();
        code.split(slices, slice -> synapses.visit(code, slice, s -> react(code, s, run)));
        k += run.size();
      }
    }
  }

  /** The second half: the receivers' spikes and the formula. */
  void late(Code code) {
    onSpikes(
        code,
        rule.onPost(),
        (c, body) -> pathway.receiver.firing().spikes().forEach(c, body),
        pathway::forEachOntoSpike);
    if (rule.change().isPresent()) {
      Expression changed =
          Expression.call(
              Operator.ADD, new Expression.Name(Plasticity.WEIGHT), rule.change().get());
      Assignment change = new Assignment(Plasticity.WEIGHT, changed);
      pathway.table.update(
          code, slices, s -> assign(code, s, change), List.of(pathway.weights), pathway.fault);
    }
  }

  /** Works out the sums that some formulas read. */
  private void sum(Code code, Supplier<Stream<Expression>> readers) {
    for (Assignment sum :
        more.sums().stream().filter(each -> reads(readers.get(), each.variable())).toList()) {
      Region total = Objects.requireNonNull(pathway.postsynaptic.get(sum.variable()));
      code.split(
          slices,
          slice -> {
            code.each(slice, i -> code.store(total.at(i), Real.zero()));
            pathway.table.forEach(
                code,
                slice,
                s ->
                    code.store(
                        total.at(s.receiver()),
                        total.at(s.receiver()).plus(pathway.value(sum.formula(), s, formulas))));
          });
    }
  }

  private void moveTraces(Code code, SynapseTable.Synapse synapse, Real steps) {
    Map<Double, Real> factors = new HashMap<>();
    for (Plasticity.Trace trace : ownTraces().toList()) {
      if (trace instanceof Plasticity.Updated updated) {
        assign(code, synapse, new Assignment(trace.name(), updated.update()));
      } else if (trace instanceof Plasticity.Decaying decaying) {
        Real factor =
            factors.computeIfAbsent(
                decay(decaying),
                exponent -> {
                  Real decay = Real.apply(Operator.EXP, steps.times(new Real.Constant(exponent)));
                  return decay instanceof Real.Constant ? decay : code.let(decay);
                });
        Real.Cell cell = own(trace.name(), synapse);
        code.store(cell, cell.times(factor));
      }
    }
  }

  private void react(Code code, SynapseTable.Synapse synapse, List<Assignment> assignments) {
    if (touched != null) {
      Real.Cell last = synapse.own().apply(touched);
      moveTraces(code, synapse, new Real.Time().minus(last));
      code.store(last, new Real.Time());
    }
    for (Assignment assignment : assignments) {
      assign(code, synapse, assignment);
      code.requireFinite(own(assignment.variable(), synapse), pathway.fault);
    }
  }

  private void assign(Code code, SynapseTable.Synapse synapse, Assignment assignment) {
    Expression formula = assignment.formula();
    if (assignment.variable().equals(Plasticity.WEIGHT)) {
      formula = bound(Operator.MIN, bound(Operator.MAX, formula, rule.min()), rule.max());
    }
    code.store(own(assignment.variable(), synapse), pathway.value(formula, synapse, formulas));
  }

  private static Expression bound(Operator keep, Expression formula, Optional<Expression> bound) {
    return bound.map(limit -> Expression.call(keep, formula, limit)).orElse(formula);
  }

  private Real.Cell own(String variable, SynapseTable.Synapse synapse) {
    return synapse.own().apply(pathway.region(variable));
  }
}
