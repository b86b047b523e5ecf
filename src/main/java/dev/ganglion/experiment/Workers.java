package dev.ganglion.experiment;

import dev.ganglion.InputException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shares numbered tasks among threads. A task's result depends on its number alone. */
public final class Workers {
  private static final int MOST_THREADS = 1024;

  /** Hears of each finished task, from one thread at a time. */
  @FunctionalInterface
  public interface Progress {
    /** So many of the tasks are done. */
    void update(int done, int total);

    /** No more tasks will finish, because all have or because one failed. */
    default void end() {}
  }

  private final int threads;
  private final Progress progress;

  /** Creates workers that use at most so many threads. */
  public Workers(int threads, Progress progress) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InputException("threads must be from 1 to " + MOST_THREADS + ", not " + threads);
    }
    this.threads = threads;
    this.progress = progress;
  }

  /** The same workers without their progress report, for work that only prepares. */
  public Workers quiet() {
    return new Workers(threads, (done, total) -> {});
  }

  /** The results in the order of the tasks. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, index -> results.set(index, task.apply(index)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** Starts the tasks in order. After a failure none is started, and the failure is thrown here. */
  void forEach(int count, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    Runnable work =
        () -> {
          try {
            for (int i = next.getAndIncrement();
                i < count && failures.isEmpty();
                i = next.getAndIncrement()) {
              task.accept(i);
              synchronized (this) {
                progress.update(done.incrementAndGet(), count);
              }
            }
          } catch (RuntimeException | Error e) {
            failures.add(e);
          }
        };
    progress.update(0, count);
    List<Thread> workers =
        Stream.generate(() -> new Thread(work)).limit(Math.min(threads, count)).toList();
    workers.forEach(Thread::start);
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException stop) {
          failures.add(new CancellationException("the work was interrupted"));
          workers.forEach(Thread::interrupt);
        }
      }
    }
    progress.end();
    if (failures.peek() instanceof RuntimeException failure) {
      throw failure;
    }
    if (failures.peek() instanceof Error failure) {
      throw failure;
    }
  }
}
