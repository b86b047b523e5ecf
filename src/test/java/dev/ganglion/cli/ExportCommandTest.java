package dev.ganglion.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.TestCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.BrianModelsTest;
import dev.ganglion.engine.ExperimentsTest;
import dev.ganglion.engine.JavaExport;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportCommandTest {
  @TempDir Path folder;

  @Test
  void everyExportedCircuitCompilesAloneAndGivesTheEnginesBits() throws Exception {
    List<Circuit> circuits = new ArrayList<>();
    Circuit.shippedNames().forEach(name -> circuits.add(TestCircuits.small(name)));
    circuits.add(Circuit.load(Path.of("src/test/resources/frozen/circuit-1.json")));
    circuits.addAll(BrianModelsTest.circuits());
    circuits.add(ExperimentsTest.phased());
    circuits.add(Circuit.load(Path.of("src/bench/rate-network.json")).with("neurons", 100));
    for (Circuit circuit : circuits) {
      Path file = Files.writeString(folder.resolve("circuit.json"), circuit.toJson());
      Path java = folder.resolve(JavaExport.className(circuit) + ".java");
      Cli.run("export", file, "--seed", 7, "--out", java).ok();
    }

    try (URLClassLoader loader = compile()) {
      for (Circuit circuit : circuits) {
        Class<?> exported = loader.loadClass(JavaExport.className(circuit));
        assertSameSteps(exported.getConstructor().newInstance(), Simulation.of(circuit, 7));
      }
    }
  }

  @Test
  void itCarriesOnFromACheckpointAndKeepsNamesAsText() throws Exception {
    String name = "*/ \\\\u000a\\\" System;exit(1) $image";
    Circuit circuit =
        TestCircuits.circuit(
            """
            'name': '%1$s', 'output': '%1$s',
            'populations': {'%1$s': {'neuron': 'instant', 'drive': 'normal(0, 1) / (400 - t)'}}
            """
                .formatted(name));
    Simulation trained = Simulation.of(circuit, 3);
    trained.step();
    Path checkpoint = folder.resolve("trained.ckpt");
    try (OutputStream out = Files.newOutputStream(checkpoint)) {
      trained.checkpoint().write(out);
    }
    Path file = Files.writeString(folder.resolve("my.json"), circuit.toJson());

    String source = Cli.run("export", file, "--resume", checkpoint, "--class", "a.b.C").ok().out();

    assertThat(source).doesNotContain("exit(1)");
    Files.writeString(folder.resolve("C.java"), source);
    try (URLClassLoader loader = compile()) {
      Object exported = loader.loadClass("a.b.C").getConstructor().newInstance();
      assertSameSteps(exported, trained);
      assertThatThrownBy(() -> assertSameSteps(exported, trained))
          .rootCause()
          .hasMessageContainingAll("step 400", "exit(1)", "not finite");
    }
  }

  @Test
  void moreConstantsThanOneClassFileHoldsStillCompile() throws Exception {
    Random random = new Random(1);
    String populations =
        IntStream.range(0, 340)
            .mapToObj(
                k ->
                    "'p%s': {'neuron': 'instant', 'drive': '%s'}"
                        .formatted(
                            k,
                            random
                                .doubles(100)
                                .mapToObj(c -> c + " * t")
                                .collect(Collectors.joining(" + "))))
            .collect(Collectors.joining(", "));
    Circuit circuit = TestCircuits.circuit("'name': 'many', 'populations': {" + populations + "}");
    Simulation simulation = Simulator.of(circuit, Backend.INTERPRETED).start(1);
    Files.writeString(folder.resolve("Many.java"), JavaExport.source(simulation, "Many"));
    try (URLClassLoader loader = compile()) {
      assertSameSteps(loader.loadClass("Many").getConstructor().newInstance(), simulation);
    }
  }

  @Test
  void theClassRunsOnAPipeAsRunDoes() throws Exception {
    Path java = folder.resolve("Segmenter.java");
    Cli.run("export", "biowta", "--out", java).ok();
    byte[] signal = "0.5\n-1\n2\n0.25\n".getBytes(UTF_8);
    Path launcher = Path.of(System.getProperty("java.home"), "bin", "java");

    Process process = new ProcessBuilder(launcher.toString(), java.toString()).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(signal);
    }

    Simulation simulation = Simulation.of(Circuit.shipped("biowta"), 0);
    Stream.of(0.5, -1.0, 2.0, 0.25).forEach(simulation::step);
    double[] z = simulation.probe("z").toArray();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8).lines())
        .hasSize(4)
        .endsWith("3," + simulation.label() + "," + z[0] + "," + z[1]);
  }

  @Test
  void aNameThatWouldNotCompileIsRefused() {
    for (String name : List.of("a-b", "class", "Math", "Kernel", "X {} class Y", "1a", "record")) {
      Cli.run("export", "oja", "--class", name).refused("cannot be the class's name");
    }
    Cli.run("export", "oja", "--class", "A", "--out", folder.resolve("B.java")).refused("B.java");
  }

  private URLClassLoader compile() throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-Xlint:all", "-Werror", "-cp", folder + "", "-d", folder + ""));
    try (Stream<Path> files = Files.list(folder)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    ToolProvider.getSystemJavaCompiler().run(null, log, log, arguments.toArray(String[]::new));
    assertThat(log.toString(UTF_8)).isEmpty();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, null);
  }

  private static void assertSameSteps(Object exported, Simulation simulation) throws Exception {
    Circuit circuit = simulation.circuit();
    Class<?> type = exported.getClass();
    Random random = new Random(1);
    for (int step = 0; step < 300; step++) {
      double[] sample = random.doubles(circuit.inputWidth(), -1, 1).toArray();
      type.getMethod("step", double[].class).invoke(exported, (Object) sample);
      simulation.step(sample);
    }
    for (Population population : circuit.populations()) {
      for (String variable : population.variables()) {
        String name = population.name() + "." + variable;
        assertThat(type.getMethod("values", String.class).invoke(exported, name))
            .isEqualTo(simulation.probe(name).toArray());
      }
    }
    for (Synapses group : circuit.synapses()) {
      if (group.plasticity().isPresent()) {
        assertThat(type.getMethod("weights", String.class).invoke(exported, group.name()))
            .isEqualTo(simulation.weights(group.name()));
      }
    }
    if (circuit.output().isPresent()) {
      assertThat(type.getMethod("label").invoke(exported)).isEqualTo(simulation.label());
    }
  }
}
