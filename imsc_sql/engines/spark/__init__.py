"""Spark. docs/spark.md describes how it stores a model."""

from imsc_sql.engines.spark.engine import SparkEngine

__all__ = ["SparkEngine"]
