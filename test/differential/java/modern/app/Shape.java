package app;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** Sealed types, records, enums, interface methods, switches and arrays. */
public sealed interface Shape extends Serializable {
  int SIDES = 4;

  double area();

  default String describe() {
    return prefix() + area();
  }

  private String prefix() {
    return this instanceof Circle circle ? "circle " + circle.radius() : "shape ";
  }

  static double total(List<? extends Shape> shapes) {
    Function<Double, Circle> make = Circle::new;
    return shapes.stream().mapToDouble(Shape::area).sum() + make.apply(1.0).area();
  }

  record Circle(double radius) implements Shape {
    public Circle {
      if (radius < 0) throw new IllegalArgumentException("radius " + radius);
    }

    @Override
    public double area() {
      return Math.PI * radius * radius;
    }

    @Override
    public String describe() {
      return Shape.super.describe().trim();
    }
  }

  record Labelled<T extends Shape>(@Deprecated T shape, long id, String... labels) implements Shape {
    @Override
    public double area() {
      return switch (labels[0]) {
        case "half" -> shape.area() / 2;
        case "none", "empty" -> 0;
        default -> id;
      };
    }
  }

  abstract sealed class Polygon implements Shape permits Grid {}

  non-sealed class Grid extends Polygon {
    private final long[][] cells = new long[SIDES][SIDES];
    private long last;

    @Override
    public double area() {
      float sum = 0;
      for (long[] row : cells) for (int i = 0; i < row.length; i += 200) sum += last = row[i]++ << i;
      return sum;
    }

    Object sample(Unit unit, int size, byte[] bytes, boolean[] flags, char[] letters, short[] counts) {
      flags[0] = (bytes[size] += letters[0]) > counts[1]--;
      Object[] many = size > 9 ? new String[size] : new int[size][];
      Serializable result = switch (unit) {
        case POINT -> new double[] {size, last};
        case INCH -> many;
        case MILE -> size % 3;
      };
      switch (size) {
        case -1000: return Grid.class;
        case 7: return new float[] {size};
        case 100_000: return null;
        default: return result;
      }
    }
  }

  enum Unit {
    POINT,
    INCH,
    MILE {
      @Override
      public String toString() {
        return name().toLowerCase();
      }
    }
  }
}
