package dev.ganglion.cli;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Turns Ctrl-C or a kill into an exception between two steps, so that a run can save first. */
final class Interruption {
  /** How long the JVM waits for a run that cannot answer, such as one whose output is blocked. */
  private static final int PATIENCE_SECONDS = 10;

  /** Thrown on the command's thread. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The time during which the JVM holds back its exit. */
  interface Watch extends AutoCloseable {
    @Override
    void close();
  }

  private final CountDownLatch noticed = new CountDownLatch(1);
  private volatile boolean requested;
  private volatile @Nullable CompletableFuture<Integer> pendingRead;

  Watch watch() {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    Thread hook = new Thread(() -> awaitEnd(done));
    Runtime.getRuntime().addShutdownHook(hook);
    return () -> {
      noticed.countDown();
      done.complete(true);
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException exiting) {
        // The hook is running already, and now returns.
      }
    };
  }

  private void awaitEnd(CompletableFuture<Boolean> done) {
    requested = true;
    CompletableFuture<Integer> read = pendingRead;
    if (read != null) {
      read.complete(-1);
    }
    try {
      if (noticed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        done.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Throws if the run should stop. */
  void check() {
    if (requested) {
      noticed.countDown();
      throw new Stop();
    }
  }

  /** Wraps a pipe, so that waiting for its next bytes can be interrupted too. */
  InputStream guard(InputStream pipe) {
    Executor waiter =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "pipe reader");
              thread.setDaemon(true);
              return thread;
            });
    return new FilterInputStream(pipe) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (pipe.available() > 0) {
          return pipe.read(bytes, offset, length);
        }
        CompletableFuture<Integer> read = new CompletableFuture<>();
        pendingRead = read;
        check();
        waiter.execute(
            () -> {
              try {
                read.complete(pipe.read(bytes, offset, length));
              } catch (IOException | RuntimeException e) {
                read.completeExceptionally(e);
              }
            });
        Object outcome = read.handle((count, error) -> error == null ? count : error).join();
        check();
        if (outcome instanceof IOException failure) {
          throw failure;
        }
        return read.join();
      }
    };
  }
}
