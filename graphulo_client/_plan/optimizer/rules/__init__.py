"""The rewrite rules. For each operation, the first that applies wins, until none does."""

from graphulo_client._plan.optimizer.rules import indexed, products, shortcuts, vectors

RULES = (
    shortcuts.ones_are_their_own_pattern,
    shortcuts.symmetric_is_its_own_transpose,
    indexed.a_snapshot_has_its_pattern,
    indexed.a_snapshot_has_its_transpose,
    shortcuts.symmetric_columns_are_rows,
    shortcuts.idempotent_with_itself,
    shortcuts.one_layer_is_merged,
    shortcuts.map_the_right_operand_in_passing,
    products.multiply_only_the_triangle,
    products.stop_counting_at_the_threshold,
    products.orient_by_degree,
    vectors.read_columns_as_rows_of_the_transpose,
    vectors.ignore_an_unused_pattern,
    indexed.multiply_by_ids,
    indexed.multiply_rows_by_ids,
    vectors.multiply_in_memory,
    vectors.pull,
    vectors.push,
    vectors.scan_instead_of_seeking,
)
