package graphulo.server.kernel.product;

import com.google.gson.annotations.SerializedName;

/** The part of a product to compute, by how row and column labels sort. */
public enum Triangle {
  @SerializedName("whole")
  WHOLE,
  @SerializedName("upper")
  UPPER,
  @SerializedName("strictly_upper")
  STRICTLY_UPPER,
  @SerializedName("lower")
  LOWER,
  @SerializedName("strictly_lower")
  STRICTLY_LOWER;

  /** A row's first column, given the row's position among the columns as Labels reports it. */
  int from(int position) {
    if (this != UPPER && this != STRICTLY_UPPER) {
      return 0;
    }
    return position < 0 ? ~position : this == UPPER ? position : position + 1;
  }

  /** The column after a row's last. */
  int to(int position, int columns) {
    if (this != LOWER && this != STRICTLY_LOWER) {
      return columns;
    }
    return position < 0 ? ~position : this == LOWER ? position + 1 : position;
  }
}
