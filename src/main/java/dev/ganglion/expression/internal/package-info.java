/** Functions that generated code calls, and that an exported circuit carries a copy of. */
package dev.ganglion.expression.internal;
