"""Turns an expression into steps: rewrite rules, fusion, and the cost model behind them."""
