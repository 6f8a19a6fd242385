/**
 * Everything that uses Accumulo's classes outside its public API and its servers' main methods. It
 * makes a start quick, and may break with any release of Accumulo. The embedded instance then falls
 * back on a stock launch, which needs nothing here.
 */
package graphulo.embedded.internals;
