/** What every layer shares: how bad input is reported. */
package dev.ganglion;
