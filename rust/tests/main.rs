//! Tests against a real Spark. They share one JVM.
