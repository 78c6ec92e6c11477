// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Measures of how good predictions are.

use crate::ml::stage::{setters, wrapper};

wrapper! {
    /// Measures predictions of two or more classes.
    ///
    /// ```
    /// use firesteel::ml::evaluation::MulticlassClassificationEvaluator;
    ///
    /// let stage = MulticlassClassificationEvaluator::new().set_label_col("x");
    /// assert_eq!(stage.to_string(), r#"MulticlassClassificationEvaluator(labelCol="x")"#);
    /// ```
    evaluator MulticlassClassificationEvaluator =
        "org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator"
}

impl MulticlassClassificationEvaluator {
    setters! {
        /// How much recall counts against precision in an F-measure.
        ///
        /// The default is `1.0`.
        set_beta("beta", f64);
        /// How close to 0 or 1 a probability may be in the log loss.
        ///
        /// The default is `1.0E-15`.
        set_eps("eps", f64);
        /// The column of true labels.
        ///
        /// The default is `label`.
        set_label_col("labelCol", str);
        /// The class that a metric by label is about.
        ///
        /// The default is `0.0`.
        set_metric_label("metricLabel", f64);
        /// What it measures.
        ///
        /// The default is `f1`.
        set_metric_name("metricName", enum MulticlassMetric);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of the rows' weights.
        set_weight_col("weightCol", str);
    }
}
