/**
 * Algorithms written straight from their equations. They share no code with the engine, so that a
 * circuit's agreement with one of them is evidence.
 */
package dev.ganglion.closedform;
