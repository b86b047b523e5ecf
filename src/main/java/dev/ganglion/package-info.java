/** What every layer shares: how bad input is reported, and how a file is replaced safely. */
package dev.ganglion;
