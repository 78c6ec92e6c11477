// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Stages that turn columns into features.

use crate::ml::macros::{members, params, wrapper};
use crate::ml::param::{
    HandleInvalid, HandleInvalidSize, ImputerStrategy, SelectionMode, StringOrderType, TargetType,
    VariableType,
};
use crate::sql::DataFrame;
use crate::types::{Matrix, Vector};

wrapper! {
    /// Turns numbers above a threshold into 1, and the others into 0.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Binarizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Binarizer(outputCol="x")"#);
    /// ```
    transformer Binarizer = "feature.Binarizer"
}

params! {
    Binarizer: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
        /// The number above which the result is 1. The default is `0.0`.
        "threshold" get_threshold set_threshold: f64;
        /// The threshold of each input column.
        "thresholds" get_thresholds set_thresholds: [f64];
    }
}

wrapper! {
    /// Hashes vectors so that those a short way apart collide.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::BucketedRandomProjectionLsh::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"BucketedRandomProjectionLSH(outputCol="x")"#);
    /// ```
    estimator BucketedRandomProjectionLsh -> BucketedRandomProjectionLshModel = "feature.BucketedRandomProjectionLSH"
}

params! {
    BucketedRandomProjectionLsh: set, BucketedRandomProjectionLshModel: get => {
        /// The width of a hash's buckets. Wider ones miss fewer neighbours.
        "bucketLength" get_bucket_length set_bucket_length: f64;
        /// The number of hashes of each vector. More miss fewer neighbours. The default is `1`.
        "numHashTables" get_num_hash_tables set_num_hash_tables: i32;
    }
    BucketedRandomProjectionLsh: set, BucketedRandomProjectionLshModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    BucketedRandomProjectionLsh: set => {
        /// The seed of its random choices.
        "seed" get_seed set_seed: i64;
    }
}

wrapper! {
    /// What [`BucketedRandomProjectionLsh`] has learnt.
    model BucketedRandomProjectionLshModel = "feature.BucketedRandomProjectionLSHModel"
}

wrapper! {
    /// Turns a number into the index of the interval that holds it.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Bucketizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Bucketizer(outputCol="x")"#);
    /// ```
    transformer Bucketizer = "feature.Bucketizer"
}

params! {
    Bucketizer: set => {
        /// What becomes of a row with a NaN. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
        /// The intervals' bounds, rising. Each has its lower bound, and the last has both.
        "splits" get_splits set_splits: [f64];
        /// The intervals' bounds for each input column.
        "splitsArray" get_splits_array set_splits_array: [[f64]];
    }
}

wrapper! {
    /// Keeps the categorical features that a chi-squared test ties to the label.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::ChiSqSelector::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"ChiSqSelector(outputCol="x")"#);
    /// ```
    estimator ChiSqSelector -> ChiSqSelectorModel = "feature.ChiSqSelector"
}

params! {
    ChiSqSelector: set, ChiSqSelectorModel: get => {
        /// For `Fdr`, the highest rate of false discoveries. The default is `0.05`.
        "fdr" get_fdr set_fdr: f64;
        /// For `Fpr`, the p-value below which a feature is kept. The default is `0.05`.
        "fpr" get_fpr set_fpr: f64;
        /// For `Fwe`, the highest chance of keeping any feature wrongly. The default is `0.05`.
        "fwe" get_fwe set_fwe: f64;
        /// The column of true labels. The default is `label`.
        "labelCol" get_label_col set_label_col: str;
        /// For `NumTopFeatures`, how many are kept. The default is `50`.
        "numTopFeatures" get_num_top_features set_num_top_features: i32;
        /// For `Percentile`, the share that is kept. The default is `0.1`.
        "percentile" get_percentile set_percentile: f64;
        /// The rule by which features are kept. The default is `numTopFeatures`.
        "selectorType" get_selector_type set_selector_type: SelectionMode;
    }
    ChiSqSelector: set, ChiSqSelectorModel: set => {
        /// The column of feature vectors. The default is `features`.
        "featuresCol" get_features_col set_features_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// What [`ChiSqSelector`] has learnt.
    model ChiSqSelectorModel = "feature.ChiSqSelectorModel"
}

wrapper! {
    /// Learns a vocabulary, and counts its terms in arrays of strings.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::CountVectorizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"CountVectorizer(outputCol="x")"#);
    /// ```
    estimator CountVectorizer -> CountVectorizerModel = "feature.CountVectorizer"
}

params! {
    CountVectorizer: set, CountVectorizerModel: set => {
        /// Whether every count above 0 becomes 1. The default is `false`.
        "binary" get_binary set_binary: bool;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// How often a term must be in a row to count there: a count, or below 1 a share. The default is `1.0`.
        "minTF" get_min_tf set_min_tf: f64;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    CountVectorizer: set, CountVectorizerModel: get => {
        /// The most rows that a term may be in: a count, or below 1 a share. The default is `9.223372036854776E18`.
        "maxDF" get_max_df set_max_df: f64;
        /// The fewest rows that a term must be in: a count, or below 1 a share. The default is `1.0`.
        "minDF" get_min_df set_min_df: f64;
        /// The most terms. The commonest are kept. The default is `262144`.
        "vocabSize" get_vocab_size set_vocab_size: i32;
    }
}

wrapper! {
    /// What [`CountVectorizer`] has learnt.
    model CountVectorizerModel = "feature.CountVectorizerModel"
}

wrapper! {
    /// Takes the discrete cosine transform of a vector.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Dct::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"DCT(outputCol="x")"#);
    /// ```
    transformer Dct = "feature.DCT"
}

params! {
    Dct: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// Whether it undoes the transform. The default is `false`.
        "inverse" get_inverse set_inverse: bool;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Multiplies each element of a vector by a weight of its own.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::ElementwiseProduct::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"ElementwiseProduct(outputCol="x")"#);
    /// ```
    transformer ElementwiseProduct = "feature.ElementwiseProduct"
}

params! {
    ElementwiseProduct: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The weights.
        "scalingVec" get_scaling_vec set_scaling_vec: Vector;
    }
}

wrapper! {
    /// Hashes columns of numbers, strings and booleans into one vector.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::FeatureHasher::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"FeatureHasher(outputCol="x")"#);
    /// ```
    transformer FeatureHasher = "feature.FeatureHasher"
}

params! {
    FeatureHasher: set => {
        /// The columns of numbers that are to count as categories.
        "categoricalCols" get_categorical_cols set_categorical_cols: [str];
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The size of the vectors. A power of two spreads the hashes evenly. The default is `262144`.
        "numFeatures" get_num_features set_num_features: i32;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Counts terms in a vector, at the indices that their hashes give.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::HashingTf::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"HashingTF(outputCol="x")"#);
    /// ```
    transformer HashingTf = "feature.HashingTF"
}

params! {
    HashingTf: set => {
        /// Whether every count above 0 becomes 1. The default is `false`.
        "binary" get_binary set_binary: bool;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The size of the vectors. A power of two spreads the hashes evenly. The default is `262144`.
        "numFeatures" get_num_features set_num_features: i32;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Learns to weigh down the terms that many documents have.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Idf::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"IDF(outputCol="x")"#);
    /// ```
    estimator Idf -> IdfModel = "feature.IDF"
}

params! {
    Idf: set, IdfModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    Idf: set, IdfModel: get => {
        /// The fewest documents that a term must be in, or its weight is 0. The default is `0`.
        "minDocFreq" get_min_doc_freq set_min_doc_freq: i32;
    }
}

wrapper! {
    /// What [`Idf`] has learnt.
    model IdfModel = "feature.IDFModel"
}

wrapper! {
    /// Fills missing numbers with a typical value of their column.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Imputer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Imputer(outputCol="x")"#);
    /// ```
    estimator Imputer -> ImputerModel = "feature.Imputer"
}

params! {
    Imputer: set, ImputerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
    }
    Imputer: set, ImputerModel: get => {
        /// The number that marks a missing value, as a null always does. The default is `NaN`.
        "missingValue" get_missing_value set_missing_value: f64;
        /// How far off a quantile may be, as a share of the rows. The default is `0.001`.
        "relativeError" get_relative_error set_relative_error: f64;
        /// Which typical value fills the gaps. The default is `mean`.
        "strategy" get_strategy set_strategy: ImputerStrategy;
    }
}

wrapper! {
    /// What [`Imputer`] has learnt.
    model ImputerModel = "feature.ImputerModel"
}

wrapper! {
    /// Turns indices back into the labels that they stand for.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::IndexToString::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"IndexToString(outputCol="x")"#);
    /// ```
    transformer IndexToString = "feature.IndexToString"
}

params! {
    IndexToString: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The label of each index. The default is the input column's metadata.
        "labels" get_labels set_labels: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Gives every product of one element from each input column.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Interaction::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Interaction(outputCol="x")"#);
    /// ```
    transformer Interaction = "feature.Interaction"
}

params! {
    Interaction: set => {
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Divides each feature by its largest magnitude.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::MaxAbsScaler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"MaxAbsScaler(outputCol="x")"#);
    /// ```
    estimator MaxAbsScaler -> MaxAbsScalerModel = "feature.MaxAbsScaler"
}

params! {
    MaxAbsScaler: set, MaxAbsScalerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// What [`MaxAbsScaler`] has learnt.
    model MaxAbsScalerModel = "feature.MaxAbsScalerModel"
}

wrapper! {
    /// Hashes vectors so that those with mostly the same non-zero indices collide.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::MinHashLsh::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"MinHashLSH(outputCol="x")"#);
    /// ```
    estimator MinHashLsh -> MinHashLshModel = "feature.MinHashLSH"
}

params! {
    MinHashLsh: set, MinHashLshModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    MinHashLsh: set, MinHashLshModel: get => {
        /// The number of hashes of each vector. More miss fewer neighbours. The default is `1`.
        "numHashTables" get_num_hash_tables set_num_hash_tables: i32;
    }
    MinHashLsh: set => {
        /// The seed of its random choices.
        "seed" get_seed set_seed: i64;
    }
}

wrapper! {
    /// What [`MinHashLsh`] has learnt.
    model MinHashLshModel = "feature.MinHashLSHModel"
}

wrapper! {
    /// Scales each feature into a range.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::MinMaxScaler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"MinMaxScaler(outputCol="x")"#);
    /// ```
    estimator MinMaxScaler -> MinMaxScalerModel = "feature.MinMaxScaler"
}

params! {
    MinMaxScaler: set, MinMaxScalerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// What a feature's largest value becomes. The default is `1.0`.
        "max" get_max set_max: f64;
        /// What a feature's smallest value becomes. The default is `0.0`.
        "min" get_min set_min: f64;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// What [`MinMaxScaler`] has learnt.
    model MinMaxScalerModel = "feature.MinMaxScalerModel"
}

wrapper! {
    /// Joins each run of `n` tokens with spaces.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::NGram::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"NGram(outputCol="x")"#);
    /// ```
    transformer NGram = "feature.NGram"
}

params! {
    NGram: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The number of tokens in a run. The default is `2`.
        "n" get_n set_n: i32;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Scales each vector to a norm of 1.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Normalizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Normalizer(outputCol="x")"#);
    /// ```
    transformer Normalizer = "feature.Normalizer"
}

params! {
    Normalizer: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// Which norm: 1, 2, infinity, or any between. The default is `2.0`.
        "p" get_p set_p: f64;
    }
}

wrapper! {
    /// Turns a category's index into a vector with a single 1.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::OneHotEncoder::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"OneHotEncoder(outputCol="x")"#);
    /// ```
    estimator OneHotEncoder -> OneHotEncoderModel = "feature.OneHotEncoder"
}

params! {
    OneHotEncoder: set, OneHotEncoderModel: set => {
        /// Whether the last category has no slot, and so is all zeros. The default is `true`.
        "dropLast" get_drop_last set_drop_last: bool;
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
    }
}

wrapper! {
    /// What [`OneHotEncoder`] has learnt.
    model OneHotEncoderModel = "feature.OneHotEncoderModel"
}

wrapper! {
    /// Projects vectors onto the directions in which they vary most.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Pca::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"PCA(outputCol="x")"#);
    /// ```
    estimator Pca -> PcaModel = "feature.PCA"
}

params! {
    Pca: set, PcaModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    Pca: set, PcaModel: get => {
        /// The number of components.
        "k" get_k set_k: i32;
    }
}

wrapper! {
    /// What [`Pca`] has learnt.
    model PcaModel = "feature.PCAModel"
}

wrapper! {
    /// Gives every product of a vector's elements, up to a degree.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::PolynomialExpansion::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"PolynomialExpansion(outputCol="x")"#);
    /// ```
    transformer PolynomialExpansion = "feature.PolynomialExpansion"
}

params! {
    PolynomialExpansion: set => {
        /// The most factors in a product. The default is `2`.
        "degree" get_degree set_degree: i32;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Learns intervals that hold about equally many rows.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::QuantileDiscretizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"QuantileDiscretizer(outputCol="x")"#);
    /// ```
    estimator QuantileDiscretizer -> Bucketizer = "feature.QuantileDiscretizer"
}

params! {
    QuantileDiscretizer: set => {
        /// What becomes of a row with a NaN. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The number of intervals. The default is `2`.
        "numBuckets" get_num_buckets set_num_buckets: i32;
        /// The number of intervals for each input column.
        "numBucketsArray" get_num_buckets_array set_num_buckets_array: [i32];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
        /// How far off a quantile may be, as a share of the rows. The default is `0.001`.
        "relativeError" get_relative_error set_relative_error: f64;
    }
}

wrapper! {
    /// Makes features and a label from a formula in R's notation, such as `y ~ a + b`.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::RFormula::new().set_label_col("x");
    /// assert_eq!(stage.to_string(), r#"RFormula(labelCol="x")"#);
    /// ```
    estimator RFormula -> RFormulaModel = "feature.RFormula"
}

params! {
    RFormula: set, RFormulaModel: get => {
        /// The column of feature vectors. The default is `features`.
        "featuresCol" get_features_col set_features_col: str;
        /// Whether a label is indexed even if it is a number. The default is `false`.
        "forceIndexLabel" get_force_index_label set_force_index_label: bool;
        /// The formula, with the operators `~`, `+`, `-`, `:`, `*`, `^` and `.`.
        "formula" get_formula set_formula: str;
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column of true labels. The default is `label`.
        "labelCol" get_label_col set_label_col: str;
        /// The order in which strings are numbered. The last has no slot. The default is `frequencyDesc`.
        "stringIndexerOrderType" get_string_indexer_order_type set_string_indexer_order_type: StringOrderType;
    }
}

wrapper! {
    /// What [`RFormula`] has learnt.
    model RFormulaModel = "feature.RFormulaModel"
}

wrapper! {
    /// Cuts text into tokens by a regular expression.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::RegexTokenizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"RegexTokenizer(outputCol="x")"#);
    /// ```
    transformer RegexTokenizer = "feature.RegexTokenizer"
}

params! {
    RegexTokenizer: set => {
        /// Whether the pattern matches what is between tokens, or else the tokens. The default is `true`.
        "gaps" get_gaps set_gaps: bool;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The length below which a token is dropped. The default is `1`.
        "minTokenLength" get_min_token_length set_min_token_length: i32;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The regular expression, in Java's syntax. The default is `\s+`.
        "pattern" get_pattern set_pattern: str;
        /// Whether the text's case is lowered first. The default is `true`.
        "toLowercase" get_to_lowercase set_to_lowercase: bool;
    }
}

wrapper! {
    /// Scales each feature by its median and a range of quantiles.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::RobustScaler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"RobustScaler(outputCol="x")"#);
    /// ```
    estimator RobustScaler -> RobustScalerModel = "feature.RobustScaler"
}

params! {
    RobustScaler: set, RobustScalerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    RobustScaler: set, RobustScalerModel: get => {
        /// The quantile at which the range starts. The default is `0.25`.
        "lower" get_lower set_lower: f64;
        /// How far off a quantile may be, as a share of the rows. The default is `0.001`.
        "relativeError" get_relative_error set_relative_error: f64;
        /// The quantile at which the range ends. The default is `0.75`.
        "upper" get_upper set_upper: f64;
        /// Whether the median is subtracted, which makes vectors dense. The default is `false`.
        "withCentering" get_with_centering set_with_centering: bool;
        /// Whether features are divided by the range. The default is `true`.
        "withScaling" get_with_scaling set_with_scaling: bool;
    }
}

wrapper! {
    /// What [`RobustScaler`] has learnt.
    model RobustScalerModel = "feature.RobustScalerModel"
}

wrapper! {
    /// Applies a SQL query to its input.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::SqlTransformer::new().set_statement("x");
    /// assert_eq!(stage.to_string(), r#"SQLTransformer(statement="x")"#);
    /// ```
    transformer SqlTransformer = "feature.SQLTransformer"
}

params! {
    SqlTransformer: set => {
        /// The query, in which `__THIS__` is the input.
        "statement" get_statement set_statement: str;
    }
}

wrapper! {
    /// Scales each feature by its mean and standard deviation.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::StandardScaler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"StandardScaler(outputCol="x")"#);
    /// ```
    estimator StandardScaler -> StandardScalerModel = "feature.StandardScaler"
}

params! {
    StandardScaler: set, StandardScalerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    StandardScaler: set, StandardScalerModel: get => {
        /// Whether the mean is subtracted, which makes vectors dense. The default is `false`.
        "withMean" get_with_mean set_with_mean: bool;
        /// Whether features are divided by their standard deviation. The default is `true`.
        "withStd" get_with_std set_with_std: bool;
    }
}

wrapper! {
    /// What [`StandardScaler`] has learnt.
    model StandardScalerModel = "feature.StandardScalerModel"
}

wrapper! {
    /// Drops common words from arrays of strings.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::StopWordsRemover::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"StopWordsRemover(outputCol="x")"#);
    /// ```
    transformer StopWordsRemover = "feature.StopWordsRemover"
}

params! {
    StopWordsRemover: set => {
        /// Whether a word must match in case too. The default is `false`.
        "caseSensitive" get_case_sensitive set_case_sensitive: bool;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The Java locale in which case is ignored, such as `tr`.
        "locale" get_locale set_locale: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
        /// The words to drop. The default is Spark's English list.
        "stopWords" get_stop_words set_stop_words: [str];
    }
}

wrapper! {
    /// Numbers the different values of a column from 0.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::StringIndexer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"StringIndexer(outputCol="x")"#);
    /// ```
    estimator StringIndexer -> StringIndexerModel = "feature.StringIndexer"
}

params! {
    StringIndexer: set, StringIndexerModel: set => {
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
    }
    StringIndexer: set, StringIndexerModel: get => {
        /// The order in which values are numbered. The default is `frequencyDesc`.
        "stringOrderType" get_string_order_type set_string_order_type: StringOrderType;
    }
}

wrapper! {
    /// What [`StringIndexer`] has learnt.
    model StringIndexerModel = "feature.StringIndexerModel"
}

wrapper! {
    /// Replaces a category's index with the mean label of its rows. It needs Spark 4.0.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::TargetEncoder::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"TargetEncoder(outputCol="x")"#);
    /// ```
    estimator TargetEncoder -> TargetEncoderModel = "feature.TargetEncoder"
}

params! {
    TargetEncoder: set, TargetEncoderModel: set => {
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
        /// The columns that it adds, one for each input.
        "outputCols" get_output_cols set_output_cols: [str];
        /// How many rows' worth of the overall mean goes into a category's. The default is `0.0`.
        "smoothing" get_smoothing set_smoothing: f64;
    }
    TargetEncoder: set, TargetEncoderModel: get => {
        /// The column of true labels. The default is `label`.
        "labelCol" get_label_col set_label_col: str;
        /// The kind of the label. The default is `binary`.
        "targetType" get_target_type set_target_type: TargetType;
    }
}

wrapper! {
    /// What [`TargetEncoder`] has learnt. It needs Spark 4.0.
    model TargetEncoderModel = "feature.TargetEncoderModel"
}

wrapper! {
    /// Lowers the case of text, and cuts it at each white space.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Tokenizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Tokenizer(outputCol="x")"#);
    /// ```
    transformer Tokenizer = "feature.Tokenizer"
}

params! {
    Tokenizer: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Keeps the features that a test of each alone ties to the label.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::UnivariateFeatureSelector::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"UnivariateFeatureSelector(outputCol="x")"#);
    /// ```
    estimator UnivariateFeatureSelector -> UnivariateFeatureSelectorModel = "feature.UnivariateFeatureSelector"
}

params! {
    UnivariateFeatureSelector: set, UnivariateFeatureSelectorModel: get => {
        /// The kind of the features. With the label's kind, it decides the test.
        "featureType" get_feature_type set_feature_type: VariableType;
        /// The column of true labels. The default is `label`.
        "labelCol" get_label_col set_label_col: str;
        /// The kind of the label.
        "labelType" get_label_type set_label_type: VariableType;
        /// The rule by which features are kept. The default is `numTopFeatures`.
        "selectionMode" get_selection_mode set_selection_mode: SelectionMode;
        /// The count, share or rate that the rule takes.
        "selectionThreshold" get_selection_threshold set_selection_threshold: f64;
    }
    UnivariateFeatureSelector: set, UnivariateFeatureSelectorModel: set => {
        /// The column of feature vectors. The default is `features`.
        "featuresCol" get_features_col set_features_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// What [`UnivariateFeatureSelector`] has learnt.
    model UnivariateFeatureSelectorModel = "feature.UnivariateFeatureSelectorModel"
}

wrapper! {
    /// Drops the features that hardly vary.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::VarianceThresholdSelector::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"VarianceThresholdSelector(outputCol="x")"#);
    /// ```
    estimator VarianceThresholdSelector -> VarianceThresholdSelectorModel = "feature.VarianceThresholdSelector"
}

params! {
    VarianceThresholdSelector: set, VarianceThresholdSelectorModel: set => {
        /// The column of feature vectors. The default is `features`.
        "featuresCol" get_features_col set_features_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    VarianceThresholdSelector: set, VarianceThresholdSelectorModel: get => {
        /// The variance that a feature must exceed. The default is `0.0`.
        "varianceThreshold" get_variance_threshold set_variance_threshold: f64;
    }
}

wrapper! {
    /// What [`VarianceThresholdSelector`] has learnt.
    model VarianceThresholdSelectorModel = "feature.VarianceThresholdSelectorModel"
}

wrapper! {
    /// Joins columns of numbers and vectors into one vector.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::VectorAssembler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"VectorAssembler(outputCol="x")"#);
    /// ```
    transformer VectorAssembler = "feature.VectorAssembler"
}

params! {
    VectorAssembler: set => {
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The columns that it reads.
        "inputCols" get_input_cols set_input_cols: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Finds the features with few values, and numbers those as categories.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::VectorIndexer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"VectorIndexer(outputCol="x")"#);
    /// ```
    estimator VectorIndexer -> VectorIndexerModel = "feature.VectorIndexer"
}

params! {
    VectorIndexer: set, VectorIndexerModel: get => {
        /// What becomes of a row with a null or an unseen value. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalid;
        /// The most values that a categorical feature has. The default is `20`.
        "maxCategories" get_max_categories set_max_categories: i32;
    }
    VectorIndexer: set, VectorIndexerModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// What [`VectorIndexer`] has learnt.
    model VectorIndexerModel = "feature.VectorIndexerModel"
}

wrapper! {
    /// Notes a vector column's size, which a stream can't look up in its rows.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::VectorSizeHint::new().set_input_col("x");
    /// assert_eq!(stage.to_string(), r#"VectorSizeHint(inputCol="x")"#);
    /// ```
    transformer VectorSizeHint = "feature.VectorSizeHint"
}

params! {
    VectorSizeHint: set => {
        /// What becomes of a null, or a vector of another size. The default is `error`.
        "handleInvalid" get_handle_invalid set_handle_invalid: HandleInvalidSize;
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The size of the vectors.
        "size" get_size set_size: i32;
    }
}

wrapper! {
    /// Keeps some elements of a vector.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::VectorSlicer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"VectorSlicer(outputCol="x")"#);
    /// ```
    transformer VectorSlicer = "feature.VectorSlicer"
}

params! {
    VectorSlicer: set => {
        /// The indices of the elements to keep, from 0.
        "indices" get_indices set_indices: [i32];
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The names of the elements to keep, from the column's metadata.
        "names" get_names set_names: [str];
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
}

wrapper! {
    /// Learns a vector for each word, and gives a document the mean of its words'.
    ///
    /// ```
    /// let stage = firesteel::ml::feature::Word2Vec::new().set_max_iter(10);
    /// assert_eq!(stage.to_string(), r#"Word2Vec(maxIter=10)"#);
    /// ```
    estimator Word2Vec -> Word2VecModel = "feature.Word2Vec"
}

params! {
    Word2Vec: set, Word2VecModel: set => {
        /// The column that it reads.
        "inputCol" get_input_col set_input_col: str;
        /// The column that it adds.
        "outputCol" get_output_col set_output_col: str;
    }
    Word2Vec: set, Word2VecModel: get => {
        /// The most iterations. The default is `1`.
        "maxIter" get_max_iter set_max_iter: i32;
        /// The number of words after which a sentence is cut. The default is `1000`.
        "maxSentenceLength" get_max_sentence_length set_max_sentence_length: i32;
        /// How often a word must occur to get a vector. The default is `5`.
        "minCount" get_min_count set_min_count: i32;
        /// The number of partitions that it works in. The default is `1`.
        "numPartitions" get_num_partitions set_num_partitions: i32;
        /// The seed of its random choices.
        "seed" get_seed set_seed: i64;
        /// The learning rate. The default is `0.025`.
        "stepSize" get_step_size set_step_size: f64;
        /// The size of each word's vector. The default is `100`.
        "vectorSize" get_vector_size set_vector_size: i32;
        /// How many words on each side are a word's context. The default is `5`.
        "windowSize" get_window_size set_window_size: i32;
    }
}

wrapper! {
    /// What [`Word2Vec`] has learnt.
    model Word2VecModel = "feature.Word2VecModel"
}

members! {
    BucketedRandomProjectionLshModel,
    MinHashLshModel => {
        /// Up to `count` rows near `key`, with the distance as `distCol`.
        "approxNearestNeighbors" approx_nearest_neighbors(df: &DataFrame, key: &Vector, count: i32) -> DataFrame;
        /// The same, with a name for the column of distances.
        "approxNearestNeighbors" approx_nearest_neighbors_with_dist_col(df: &DataFrame, key: &Vector, count: i32, dist_col: &str) -> DataFrame;
        /// Pairs nearer than `threshold`, as `datasetA`, `datasetB` and `distCol`.
        "approxSimilarityJoin" approx_similarity_join(left: &DataFrame, right: &DataFrame, threshold: f64) -> DataFrame;
        /// The same, with a name for the column of distances.
        "approxSimilarityJoin" approx_similarity_join_with_dist_col(left: &DataFrame, right: &DataFrame, threshold: f64, dist_col: &str) -> DataFrame;
    }
}

members! {
    ChiSqSelectorModel,
    UnivariateFeatureSelectorModel,
    VarianceThresholdSelectorModel => {
        /// The indices of the features that it keeps.
        "selectedFeatures" selected_features() -> Vec<i32>;
    }
}

members! {
    CountVectorizerModel => {
        /// The terms, in the order of their counts' slots.
        "vocabulary" vocabulary() -> Vec<String>;
    }
}

members! {
    IdfModel => {
        /// The number of documents with each term.
        "docFreq" doc_freq() -> Vec<i64>;
        /// The weight of each term.
        "idf" idf() -> Vector;
        /// The number of documents that it was fitted on.
        "numDocs" num_docs() -> i64;
    }
}

members! {
    ImputerModel => {
        /// One row, with the value that fills each column.
        "surrogateDF" surrogate_df() -> DataFrame;
    }
}

members! {
    MaxAbsScalerModel => {
        /// Each feature's largest magnitude.
        "maxAbs" max_abs() -> Vector;
    }
}

members! {
    MinMaxScalerModel => {
        /// Each feature's largest value.
        "originalMax" original_max() -> Vector;
        /// Each feature's smallest value.
        "originalMin" original_min() -> Vector;
    }
}

members! {
    OneHotEncoderModel => {
        /// The number of categories in each input column.
        "categorySizes" category_sizes() -> Vec<i32>;
    }
}

members! {
    PcaModel => {
        /// The share of the variance along each component.
        "explainedVariance" explained_variance() -> Vector;
        /// The principal components, as columns.
        "pc" pc() -> Matrix;
    }
}

members! {
    RobustScalerModel => {
        /// Each feature's median.
        "median" median() -> Vector;
        /// Each feature's range between the two quantiles.
        "range" range() -> Vector;
    }
}

members! {
    StandardScalerModel => {
        /// Each feature's mean.
        "mean" mean() -> Vector;
        /// Each feature's standard deviation.
        "std" std() -> Vector;
    }
}

members! {
    StringIndexerModel => {
        /// The values of its one input column, by their index.
        "labels" labels() -> Vec<String>;
        /// Each input column's values, by their index.
        "labelsArray" labels_array() -> Vec<Vec<String>>;
    }
}

members! {
    VectorIndexerModel => {
        /// The size of the vectors that it takes.
        "numFeatures" num_features() -> i32;
    }
}

members! {
    Word2VecModel => {
        /// The nearest other words, as `word` and `similarity`.
        "findSynonyms" find_synonyms(word: &str, count: i32) -> DataFrame;
        /// The same, for the words nearest to a vector.
        "findSynonyms" find_synonyms_of_vector(vector: &Vector, count: i32) -> DataFrame;
        /// Each `word`, with its `vector`.
        "getVectors" get_vectors() -> DataFrame;
    }
}
