// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Learners that predict a class, and their models.

use crate::ml::stage::{attributes, setters, wrapper};

wrapper! {
    /// Learns one decision tree.
    ///
    /// ```
    /// use firesteel::ml::classification::DecisionTreeClassifier;
    ///
    /// let stage = DecisionTreeClassifier::new().set_max_depth(10);
    /// assert_eq!(stage.to_string(), r#"DecisionTreeClassifier(maxDepth=10)"#);
    /// ```
    estimator DecisionTreeClassifier -> DecisionTreeClassificationModel =
        "org.apache.spark.ml.classification.DecisionTreeClassifier"
}

impl DecisionTreeClassifier {
    setters! {
        /// Whether each row's node is cached, which speeds up deep trees.
        ///
        /// The default is `false`.
        set_cache_node_ids("cacheNodeIds", bool);
        /// The iterations between checkpoints, or -1 for none.
        ///
        /// The default is `10`.
        set_checkpoint_interval("checkpointInterval", i32);
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// The measure by which splits are chosen.
        ///
        /// The default is `gini`.
        set_impurity("impurity", enum Impurity);
        /// The column of true labels.
        ///
        /// The default is `label`.
        set_label_col("labelCol", str);
        /// A column to add, with the leaf that each row reaches in each tree.
        set_leaf_col("leafCol", str);
        /// The most intervals that a number is cut into. No feature may have more categories.
        ///
        /// The default is `32`.
        set_max_bins("maxBins", i32);
        /// The most splits from the root to a leaf, up to 30.
        ///
        /// The default is `5`.
        set_max_depth("maxDepth", i32);
        /// The memory for the statistics of the nodes that are split together.
        ///
        /// The default is `256`.
        set_max_memory_in_mb("maxMemoryInMB", i32);
        /// The least fall in impurity that is worth a split.
        ///
        /// The default is `0.0`.
        set_min_info_gain("minInfoGain", f64);
        /// The fewest rows on each side of a split.
        ///
        /// The default is `1`.
        set_min_instances_per_node("minInstancesPerNode", i32);
        /// The least share of all rows' weight on each side of a split.
        ///
        /// The default is `0.0`.
        set_min_weight_fraction_per_node("minWeightFractionPerNode", f64);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// The seed of its random choices.
        set_seed("seed", i64);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
        /// The column of the rows' weights.
        set_weight_col("weightCol", str);
    }
}

wrapper! {
    /// What a [`DecisionTreeClassifier`] has learnt.
    model DecisionTreeClassificationModel =
        "org.apache.spark.ml.classification.DecisionTreeClassificationModel"
}

impl DecisionTreeClassificationModel {
    attributes! {
        /// The most splits from the root to a leaf.
        depth("depth") -> i32;
        /// The number of classes.
        num_classes("numClasses") -> i32;
        /// The size of the vectors that it takes.
        num_features("numFeatures") -> i32;
        /// The number of splits and leaves.
        num_nodes("numNodes") -> i32;
        /// Every split and leaf, as text.
        to_debug_string("toDebugString") -> String;
    }

    setters! {
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// A column to add, with the leaf that each row reaches in each tree.
        set_leaf_col("leafCol", str);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
    }
}

wrapper! {
    /// Learns a linear model of the classes' probabilities.
    ///
    /// ```
    /// use firesteel::ml::classification::LogisticRegression;
    ///
    /// let stage = LogisticRegression::new().set_max_iter(10);
    /// assert_eq!(stage.to_string(), r#"LogisticRegression(maxIter=10)"#);
    /// ```
    estimator LogisticRegression -> LogisticRegressionModel =
        "org.apache.spark.ml.classification.LogisticRegression"
}

impl LogisticRegression {
    setters! {
        /// The levels in which partitions' results are merged, at least 2.
        ///
        /// The default is `2`.
        set_aggregation_depth("aggregationDepth", i32);
        /// The share of the penalty that is L1, from 0 to 1. The rest is L2.
        ///
        /// The default is `0.0`.
        set_elastic_net_param("elasticNetParam", f64);
        /// Whether the model has one set of coefficients or one for each class.
        ///
        /// The default is `auto`.
        set_family("family", enum LogisticFamily);
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// Whether the model has a constant term.
        ///
        /// The default is `true`.
        set_fit_intercept("fitIntercept", bool);
        /// The column of true labels.
        ///
        /// The default is `label`.
        set_label_col("labelCol", str);
        /// The size of the blocks that rows are stacked in, or 0 for Spark's choice.
        ///
        /// The default is `0.0`.
        set_max_block_size_in_mb("maxBlockSizeInMB", f64);
        /// The most iterations.
        ///
        /// The default is `100`.
        set_max_iter("maxIter", i32);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// The strength of the penalty on large coefficients.
        ///
        /// The default is `0.0`.
        set_reg_param("regParam", f64);
        /// Whether features are scaled alike before the penalty applies.
        ///
        /// The default is `true`.
        set_standardization("standardization", bool);
        /// With two classes, the probability above which the second is predicted.
        ///
        /// The default is `0.5`.
        set_threshold("threshold", f64);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
        /// The change below which iterations stop.
        ///
        /// The default is `1.0E-6`.
        set_tol("tol", f64);
        /// The column of the rows' weights.
        set_weight_col("weightCol", str);
    }
}

wrapper! {
    /// What a [`LogisticRegression`] has learnt.
    model LogisticRegressionModel = "org.apache.spark.ml.classification.LogisticRegressionModel"
}

impl LogisticRegressionModel {
    attributes! {
        /// The number of classes.
        num_classes("numClasses") -> i32;
        /// The size of the vectors that it takes.
        num_features("numFeatures") -> i32;
    }

    setters! {
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// With two classes, the probability above which the second is predicted.
        ///
        /// The default is `0.5`.
        set_threshold("threshold", f64);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
    }
}

wrapper! {
    /// Learns many trees, each on a sample, which vote.
    ///
    /// ```
    /// use firesteel::ml::classification::RandomForestClassifier;
    ///
    /// let stage = RandomForestClassifier::new().set_num_trees(10);
    /// assert_eq!(stage.to_string(), r#"RandomForestClassifier(numTrees=10)"#);
    /// ```
    estimator RandomForestClassifier -> RandomForestClassificationModel =
        "org.apache.spark.ml.classification.RandomForestClassifier"
}

impl RandomForestClassifier {
    setters! {
        /// Whether each tree's rows are drawn with replacement.
        ///
        /// The default is `true`.
        set_bootstrap("bootstrap", bool);
        /// Whether each row's node is cached, which speeds up deep trees.
        ///
        /// The default is `false`.
        set_cache_node_ids("cacheNodeIds", bool);
        /// The iterations between checkpoints, or -1 for none.
        ///
        /// The default is `10`.
        set_checkpoint_interval("checkpointInterval", i32);
        /// How many features each split chooses from.
        ///
        /// The default is `auto`.
        set_feature_subset_strategy("featureSubsetStrategy", enum FeatureSubsetStrategy);
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// The measure by which splits are chosen.
        ///
        /// The default is `gini`.
        set_impurity("impurity", enum Impurity);
        /// The column of true labels.
        ///
        /// The default is `label`.
        set_label_col("labelCol", str);
        /// A column to add, with the leaf that each row reaches in each tree.
        set_leaf_col("leafCol", str);
        /// The most intervals that a number is cut into. No feature may have more categories.
        ///
        /// The default is `32`.
        set_max_bins("maxBins", i32);
        /// The most splits from the root to a leaf, up to 30.
        ///
        /// The default is `5`.
        set_max_depth("maxDepth", i32);
        /// The memory for the statistics of the nodes that are split together.
        ///
        /// The default is `256`.
        set_max_memory_in_mb("maxMemoryInMB", i32);
        /// The least fall in impurity that is worth a split.
        ///
        /// The default is `0.0`.
        set_min_info_gain("minInfoGain", f64);
        /// The fewest rows on each side of a split.
        ///
        /// The default is `1`.
        set_min_instances_per_node("minInstancesPerNode", i32);
        /// The least share of all rows' weight on each side of a split.
        ///
        /// The default is `0.0`.
        set_min_weight_fraction_per_node("minWeightFractionPerNode", f64);
        /// The number of trees.
        ///
        /// The default is `20`.
        set_num_trees("numTrees", i32);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// The seed of its random choices.
        set_seed("seed", i64);
        /// The share of the rows that each tree learns from.
        ///
        /// The default is `1.0`.
        set_subsampling_rate("subsamplingRate", f64);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
        /// The column of the rows' weights.
        set_weight_col("weightCol", str);
    }
}

wrapper! {
    /// What a [`RandomForestClassifier`] has learnt.
    model RandomForestClassificationModel =
        "org.apache.spark.ml.classification.RandomForestClassificationModel"
}

impl RandomForestClassificationModel {
    attributes! {
        /// The number of classes.
        num_classes("numClasses") -> i32;
        /// The size of the vectors that it takes.
        num_features("numFeatures") -> i32;
        /// Every split and leaf, as text.
        to_debug_string("toDebugString") -> String;
        /// The number of splits and leaves in all trees.
        total_num_nodes("totalNumNodes") -> i32;
        /// The weight of each tree.
        tree_weights("treeWeights") -> Vec<f64>;
    }

    setters! {
        /// The column of feature vectors.
        ///
        /// The default is `features`.
        set_features_col("featuresCol", str);
        /// A column to add, with the leaf that each row reaches in each tree.
        set_leaf_col("leafCol", str);
        /// The column of predictions.
        ///
        /// The default is `prediction`.
        set_prediction_col("predictionCol", str);
        /// The column of each class's probability.
        ///
        /// The default is `probability`.
        set_probability_col("probabilityCol", str);
        /// The column of each class's score, before it is made a probability.
        ///
        /// The default is `rawPrediction`.
        set_raw_prediction_col("rawPredictionCol", str);
        /// A divisor for each class's probability. The largest quotient is predicted.
        set_thresholds("thresholds", [f64]);
    }
}
