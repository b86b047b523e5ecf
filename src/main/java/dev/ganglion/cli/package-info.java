/** The command line: arguments, messages and exit codes. It holds no science. */
package dev.ganglion.cli;
