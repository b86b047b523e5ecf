package dev.ganglion.circuit;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.ganglion.RandomCircuits;
import dev.ganglion.engine.BrianModelsTest;
import dev.ganglion.engine.ExperimentsTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SchemaTest {
  private final JsonSchema schema;

  SchemaTest() throws IOException {
    schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
            .getSchema(Files.readString(Path.of("docs/circuit.schema.json")));
  }

  @Test
  void everyCircuitFileIsShippedUnderItsNameAndFitsTheSchema() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("circuits"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrderElementsOf(
              Circuit.shippedNames().stream().map(name -> name + ".json").toList());
    }
    for (String name : Circuit.shippedNames()) {
      assertThat(Circuit.shipped(name).name()).isEqualTo(name);
      assertFits(Files.readString(Path.of("circuits", name + ".json")));
    }
  }

  @Test
  void soDoesEveryOtherPartOfTheFormat() {
    assertFits(Circuit.load(Path.of("src/test/resources/frozen/circuit-1.json")).toJson());
    BrianModelsTest.circuits().forEach(circuit -> assertFits(circuit.toJson()));
    assertFits(ExperimentsTest.phased().toJson());
    for (long seed = 0; seed < 20; seed++) {
      assertFits(RandomCircuits.of(seed).toJson());
    }
  }

  @Test
  void itCatchesMisspeltKeys() {
    String json = Circuit.shipped("biowta").toJson();
    for (String key : List.of("settle", "activation", "connect", "modulator", "tolerance")) {
      String misspelt = json.replace('"' + key + '"', "\"x" + key + '"');
      assertThat(schema.validate(misspelt, InputFormat.JSON)).as(key).isNotEmpty();
    }
  }

  private void assertFits(String json) {
    assertThat(schema.validate(json, InputFormat.JSON)).as(json).isEmpty();
  }
}
