package dev.ganglion.report;

/**
 * How a report came about, so that its reader can repeat it.
 *
 * @param version the release of Ganglion
 * @param command the command line, quoted for a shell
 */
public record Invocation(String version, String command) {}
