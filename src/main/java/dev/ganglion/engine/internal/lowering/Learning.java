package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.engine.internal.program.Code;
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
    for (Plasticity.Trace trace : rule.traces()) {
      pathway.variables.put(
          trace.name(),
          layout.saved("traces/" + name + "." + trace.name(), pathway.allocate(layout)));
    }
    pathway.presynaptic.putAll(rule.presynaptic());
    Stream.of(rule.postsynaptic(), rule.modulators())
        .forEach(
            ports ->
                ports.forEach((key, port) -> pathway.postsynaptic.put(key, network.region(port))));
    more.sums()
        .forEach(
            sum -> pathway.postsynaptic.put(sum.variable(), layout.reals(pathway.receiver.size())));
    boolean clocked =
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
    touched = clocked ? null : layout.saved("touched/" + name, pathway.allocate(layout));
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
    if (touched == null && !rule.traces().isEmpty()) {
      List<Region> traces =
          rule.traces().stream().map(trace -> pathway.region(trace.name())).toList();
      pathway.table.update(
          code, slices, synapse -> moveTraces(code, synapse, Real.one()), traces, pathway.fault);
    }
    if (!rule.onPre().isEmpty()) {
      code.split(
          slices, slice -> pathway.forEachArrival(code, slice, s -> react(code, s, rule.onPre())));
    }
  }

  /** The second half: the receivers' spikes and the formula. */
  void late(Code code) {
    if (!rule.onPost().isEmpty()) {
      code.split(
          slices,
          slice -> pathway.forEachOntoSpike(code, slice, s -> react(code, s, rule.onPost())));
    }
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
    for (Plasticity.Trace trace : rule.traces()) {
      if (trace instanceof Plasticity.Updated updated) {
        assign(code, synapse, new Assignment(trace.name(), updated.update()));
      } else if (trace instanceof Plasticity.Decaying decaying) {
        Real factor =
            factors.computeIfAbsent(
                decaying.tau(),
                tau -> {
                  Real decay =
                      Real.apply(
                          Operator.EXP,
                          steps.times(
                              new Real.Constant(
                                  -formulas.parameters().getOrDefault("dt", 1.0) / tau)));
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
