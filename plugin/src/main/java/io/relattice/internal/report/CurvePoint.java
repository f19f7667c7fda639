package io.relattice.internal.report;

/** A point of a training or tuning curve. */
public record CurvePoint(String chart, String series, double x, double y) {}
