package dev.ganglion.engine.internal.program;

import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.internal.Exponentials;
import java.lang.reflect.Constructor;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.commons.compiler.InternalCompilerException;
import org.codehaus.janino.SimpleCompiler;

/** Compiles a routine in memory, with Janino. */
public final class KernelCompiler {
  private KernelCompiler() {}

  /** A native image can define no classes. */
  public static boolean isAvailable() {
    return System.getProperty("org.graalvm.nativeimage.imagecode") == null;
  }

  /** Something that binds the routine to a memory, or nothing if it cannot be compiled here. */
  public static Optional<Function<Memory, LongToIntFunction>> compile(
      Routine routine, int threads, boolean alwaysShares) {
    if (!isAvailable()) {
      return Optional.empty();
    }
    try {
      SimpleCompiler compiler = new SimpleCompiler();
      compiler.setParentClassLoader(Arithmetic.class.getClassLoader());
      compiler.cook(
          Stream.of(Arithmetic.class, Exponentials.class, Crew.class, Noise.class, Prefetcher.class)
                  .map(type -> "import " + type.getName() + ";\n")
                  .collect(Collectors.joining())
              + "public "
              + JavaSource.kernel(routine, false));
      Constructor<? extends LongToIntFunction> constructor =
          compiler
              .getClassLoader()
              .loadClass("Kernel")
              .asSubclass(LongToIntFunction.class)
              .getConstructor(double[][].class, int[][].class, long[].class);
      return Optional.of(memory -> bind(constructor, memory, new Crew(threads, alwaysShares)));
    } catch (InternalCompilerException | UnsupportedOperationException | SecurityException e) {
      // The circuit is past a limit of the class file format, or classes may not be defined.
      return Optional.empty();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("the generated code is wrong", e);
    }
  }

  private static LongToIntFunction bind(
      Constructor<? extends LongToIntFunction> kernel, Memory memory, Crew crew) {
    try {
      LongToIntFunction bound = kernel.newInstance(memory.reals, memory.ints, memory.streams);
      bound.getClass().getField("crew").set(bound, crew);
      bound.getClass().getField("noise").set(bound, new Noise(memory, crew));
      return bound;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the generated code is wrong", e);
    }
  }
}
