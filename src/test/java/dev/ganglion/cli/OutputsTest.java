package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
  @TempDir Path directory;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final Outputs outputs =
      new Outputs(new Terminal(InputStream.nullInputStream(), out, out));

  @Test
  void withoutACommitTheOldFileStaysAndNoDraftIsLeft() throws IOException {
    Path file = Files.writeString(directory.resolve("a"), "good");
    outputs.open("--out", file).print("half");
    outputs.flush();
    outputs.close();
    assertThat(file).hasContent("good");
    assertThat(directory.toFile().list()).containsExactly("a");
  }

  @Test
  void aCommitKeepsLinksAndPermissions() throws IOException {
    Path file = Files.writeString(directory.resolve("a"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    outputs.open("--out", link).print("new");
    outputs.commit();
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
  }

  @Test
  void aDraftHasItsTargetsModeFromTheStartAndKeepsTheOwner() throws IOException {
    Path file = Files.writeString(directory.resolve("a"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    if (Files.getAttribute(file, "unix:uid").equals(0)) {
      Files.setAttribute(file, "unix:uid", 4321);
    }
    Map<String, Object> before = Files.readAttributes(file, "unix:uid,gid,mode");
    outputs.open("--out", file).print("new");
    try (Stream<Path> both = Files.list(directory)) {
      assertThat(both)
          .hasSize(2)
          .allSatisfy(
              each ->
                  assertThat(Files.readAttributes(each, "unix:uid,gid,mode")).isEqualTo(before));
    }
    outputs.commit();
    assertThat(Files.readAttributes(file, "unix:uid,gid,mode")).isEqualTo(before);
  }

  @Test
  void aResultThatCannotTakeItsPlaceIsKeptAside() throws IOException {
    Path file = directory.resolve("a.csv");
    outputs.open("--out", file).print("result");
    Files.createDirectories(file.resolve("in the way"));
    assertThatThrownBy(outputs::commit).hasMessageContaining("a.csv");
    outputs.close();
    assertThat(directory.resolve("a.partial.csv")).hasContent("result");
  }

  @Test
  void anInputIsProtectedUnderEveryName() throws IOException {
    Path input = Files.writeString(directory.resolve("in"), "data");
    outputs.reads("the signal", input);
    for (Path alias :
        List.of(
            directory.resolve("./in"),
            Files.createSymbolicLink(directory.resolve("soft"), input),
            Files.createLink(directory.resolve("hard"), input))) {
      assertThatThrownBy(() -> outputs.open("--out", alias))
          .hasMessageContaining("--out would overwrite the signal");
    }
  }

  @Test
  void twoOutputsMayNotMeetEvenThroughADanglingLink() throws IOException {
    Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("new"));
    outputs.claim("--out", directory.resolve("new"));
    assertThatThrownBy(() -> outputs.claim("--save", link))
        .hasMessageContaining("--save would overwrite the output of --out");
  }

  @Test
  void devicesAreWrittenDirectly() {
    outputs.open("--a", Path.of("/dev/null")).print("a");
    outputs.open("--b", Path.of("/dev/null")).print("b");
    outputs.open("--c", Path.of("/dev/stdout")).print("c");
    assertThatThrownBy(() -> outputs.open("--d", Path.of("-"))).hasMessageContaining("--c and --d");
    outputs.commit();
    assertThat(out).hasToString("c");
    assertThat(Files.isRegularFile(Path.of("/dev/null"))).isFalse();
  }
}
