package dev.ganglion.experiment;

/** A statistic with its 95% confidence interval. Whatever the data cannot give is NaN. */
public record Estimate(double value, double low, double high) {}
