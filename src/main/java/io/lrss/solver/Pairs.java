package io.lrss.solver;

import java.util.Arrays;

/** A reusable list of sensor pairs, in edge order, with their squared distances. */
final class Pairs {
  int[] first = new int[64];
  int[] second = new int[64];
  double[] distance = new double[64];
  int size;

  void add(int i, int j, double squaredDistance) {
    if (size == first.length) {
      first = Arrays.copyOf(first, 2 * size);
      second = Arrays.copyOf(second, 2 * size);
      distance = Arrays.copyOf(distance, 2 * size);
    }
    first[size] = i;
    second[size] = j;
    distance[size++] = squaredDistance;
  }
}
