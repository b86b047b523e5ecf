package dev.ganglion.engine;

import dev.ganglion.InputException;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.internal.program.JavaSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * Writes a simulation as one Java class that needs only the JDK, and carries on from the present
 * state with the engine's numbers. The circuit's names travel as data, never as source.
 */
public final class JavaExport {
  private static final int MOST_IMAGE_BYTES = 48 << 20;
  private static final int LETTERS_A_CONSTANT = 60_000;
  private static final List<String> RESTRICTED =
      List.of("var", "yield", "record", "sealed", "permits");

  private JavaExport() {}

  /** A class name that follows the circuit's, such as {@code BiowtaPlainCircuit}. */
  public static String className(Circuit circuit) {
    return Arrays.stream(circuit.name().replaceFirst("^[^A-Za-z]+", "").split("[^A-Za-z0-9]+"))
        .filter(word -> !word.isEmpty())
        .limit(8)
        .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining("", "", "Circuit"));
  }

  /**
   * The source of the class, whose name may have a package before it.
   *
   * @throws InputException if Java allows no such name, or the state is too large for a class
   */
  public static String source(Simulation running, String className) {
    Simulation simulation = running.onOneThread();

    String template =
        resource("Export.java.txt")
            .replace("$kernel\n", nested(JavaSource.kernel(simulation.program().step(), true)))
            .replace(
                "$arithmetic\n",
                Stream.of("Arithmetic", "Exponentials", "Ziggurat")
                    .map(JavaExport::copy)
                    .collect(Collectors.joining("\n")));
    int dot = className.lastIndexOf('.');
    String simpleName = className.substring(dot + 1);
    String code = template.replaceAll("(?s)/\\*.*?\\*/|//[^\n]*|\"[^\"\n]*\"", "");
    if (!className.matches("[\\w.]+")
        || !SourceVersion.isName(className)
        || RESTRICTED.contains(simpleName)
        || Pattern.compile("(?<![\\w$])" + simpleName + "\\b").matcher(code).find()) {
      throw new InputException("\"" + className + "\" cannot be the class's name; choose another");
    }
    return (dot < 0 ? "" : "package " + className.substring(0, dot) + ";\n\n")
        + template.replace("$Class", simpleName).replace("$image\n", constants(simulation));
  }

  private static String copy(String className) {
    String source = resource("/META-INF/ganglion/" + className + ".java");
    return nested(source.substring(source.indexOf("final class")));
  }

  private static String nested(String finalClass) {
    return ("private static " + finalClass).indent(2).replaceAll("(?m)^ +$", "");
  }

  /** A class file holds no string above 64 kB. */
  private static String constants(Simulation simulation) {
    byte[] image = ExportImage.of(simulation);
    if (image.length > MOST_IMAGE_BYTES) {
      throw new InputException(
          simulation.circuit().name() + ": its state is past the limit of 48 MB for one class");
    }
    String text = Base64.getEncoder().encodeToString(image);
    return IntStream.iterate(0, at -> at < text.length(), at -> at + LETTERS_A_CONSTANT)
        .mapToObj(at -> text.substring(at, Math.min(text.length(), at + LETTERS_A_CONSTANT)))
        .collect(Collectors.joining("\",\n    \"", "    \"", "\"\n"));
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(JavaExport.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
