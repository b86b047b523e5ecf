package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What can be checked of a native image without GraalVM. */
class NativeImageTest {
  private static final Path CLASSES = Path.of("target/classes");
  private static final String IN_IMAGE = "org.graalvm.nativeimage.imagecode";

  @Test
  void theEngineFallsBackToTheInterpreter() {
    System.setProperty(IN_IMAGE, "runtime");
    try {
      assertThat(Simulator.of(Circuit.shipped("oja"), Backend.COMPILED).backend())
          .isEqualTo(Backend.INTERPRETED);
      Cli.run("compare", "biowta", "--steps", 100).ok();
    } finally {
      System.clearProperty(IN_IMAGE);
    }
  }

  @Test
  void theMetadataListsEveryResourceAndCommand() throws IOException {
    List<String> patterns = metadata("dev.ganglion/ganglion/resource").findValuesAsText("pattern");
    List<String> reflected =
        metadata("picocli-generated/dev.ganglion/ganglion/reflect").findValuesAsText("name");
    List<String> files;
    try (Stream<Path> all = Files.walk(CLASSES.resolve("dev"))) {
      files =
          all.filter(Files::isRegularFile)
              .map(file -> CLASSES.relativize(file).toString().replace('\\', '/'))
              .toList();
    }

    assertThat(files)
        .filteredOn(file -> !file.endsWith(".class"))
        .isNotEmpty()
        .allMatch(file -> patterns.stream().anyMatch(file::matches));
    assertThat(files)
        .filteredOn(file -> file.matches(".*/cli/\\w+Command.class"))
        .isNotEmpty()
        .allMatch(file -> reflected.contains(file.replace(".class", "").replace('/', '.')));
  }

  private static JsonNode metadata(String kind) throws IOException {
    Path file = CLASSES.resolve("META-INF/native-image/" + kind + "-config.json");
    return new ObjectMapper().readTree(file.toFile());
  }
}
