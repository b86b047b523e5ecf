/** Lets the Python package step a simulation through memory that both languages share. */
package dev.ganglion.python.internal;
