package dev.ganglion.cli;

import dev.ganglion.experiment.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Simulates a circuit and summarises the run. */
@Command(description = "Simulate a circuit and summarise the run.")
final class RunCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin CircuitOptions circuits;
  @Mixin SignalOptions signals;
  @Mixin EngineOptions engine;

  @Override
  public void run() {
    Terminal terminal = Terminal.of(spec);
    try (Outputs outputs = new Outputs(terminal);
        SignalOptions.Input input = signals.open(circuits, engine.seed(), terminal, outputs)) {
      Run run = new Run(engine.simulator(input.circuit()).start(engine.seed()), input.feed());
      run.execute();
      run.finish();
      outputs.commit();
      terminal.out().println("steps " + run.simulation().steps());
      run.scorer().ifPresent(scorer -> terminal.out().println("score " + scorer.score()));
    }
  }
}
