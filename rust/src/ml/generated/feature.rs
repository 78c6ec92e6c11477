// Written by scripts/generate. Change its data and run it; edits here are lost.

//! Stages that turn columns into features.

use crate::ml::stage::{attributes, setters, wrapper};

wrapper! {
    /// Learns a vocabulary, and counts its terms in arrays of strings.
    ///
    /// ```
    /// use firesteel::ml::feature::CountVectorizer;
    ///
    /// let stage = CountVectorizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"CountVectorizer(outputCol="x")"#);
    /// ```
    estimator CountVectorizer -> CountVectorizerModel =
        "org.apache.spark.ml.feature.CountVectorizer"
}

impl CountVectorizer {
    setters! {
        /// Whether every count above 0 becomes 1.
        ///
        /// The default is `false`.
        set_binary("binary", bool);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The most rows that a term may be in: a count, or below 1 a share.
        ///
        /// The default is `9.223372036854776E18`.
        set_max_df("maxDF", f64);
        /// The fewest rows that a term must be in: a count, or below 1 a share.
        ///
        /// The default is `1.0`.
        set_min_df("minDF", f64);
        /// How often a term must be in a row to count there: a count, or below 1 a share.
        ///
        /// The default is `1.0`.
        set_min_tf("minTF", f64);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The most terms. The commonest are kept.
        ///
        /// The default is `262144`.
        set_vocab_size("vocabSize", i32);
    }
}

wrapper! {
    /// What a [`CountVectorizer`] has learnt.
    model CountVectorizerModel = "org.apache.spark.ml.feature.CountVectorizerModel"
}

impl CountVectorizerModel {
    attributes! {
        /// The terms, in the order of their counts' slots.
        vocabulary("vocabulary") -> Vec<String>;
    }

    setters! {
        /// Whether every count above 0 becomes 1.
        ///
        /// The default is `false`.
        set_binary("binary", bool);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// How often a term must be in a row to count there: a count, or below 1 a share.
        ///
        /// The default is `1.0`.
        set_min_tf("minTF", f64);
        /// The column that it adds.
        set_output_col("outputCol", str);
    }
}

wrapper! {
    /// Fills missing numbers with a typical value of their column.
    ///
    /// ```
    /// use firesteel::ml::feature::Imputer;
    ///
    /// let stage = Imputer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Imputer(outputCol="x")"#);
    /// ```
    estimator Imputer -> ImputerModel = "org.apache.spark.ml.feature.Imputer"
}

impl Imputer {
    setters! {
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The number that marks a missing value, as a null always does.
        ///
        /// The default is `NaN`.
        set_missing_value("missingValue", f64);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
        /// How far off a median may be, as a share of the rows.
        ///
        /// The default is `0.001`.
        set_relative_error("relativeError", f64);
        /// Which typical value fills the gaps.
        ///
        /// The default is `mean`.
        set_strategy("strategy", enum ImputerStrategy);
    }
}

wrapper! {
    /// What a [`Imputer`] has learnt.
    model ImputerModel = "org.apache.spark.ml.feature.ImputerModel"
}

impl ImputerModel {
    setters! {
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
    }
}

wrapper! {
    /// Turns indices back into the labels that they stand for.
    ///
    /// ```
    /// use firesteel::ml::feature::IndexToString;
    ///
    /// let stage = IndexToString::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"IndexToString(outputCol="x")"#);
    /// ```
    transformer IndexToString = "org.apache.spark.ml.feature.IndexToString"
}

impl IndexToString {
    setters! {
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The label of each index. The default is the input column's metadata.
        set_labels("labels", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
    }
}

wrapper! {
    /// Turns a category's index into a vector with a single 1.
    ///
    /// ```
    /// use firesteel::ml::feature::OneHotEncoder;
    ///
    /// let stage = OneHotEncoder::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"OneHotEncoder(outputCol="x")"#);
    /// ```
    estimator OneHotEncoder -> OneHotEncoderModel = "org.apache.spark.ml.feature.OneHotEncoder"
}

impl OneHotEncoder {
    setters! {
        /// Whether the last category has no slot, and so is all zeros.
        ///
        /// The default is `true`.
        set_drop_last("dropLast", bool);
        /// What becomes of a row with a null or an unseen value.
        ///
        /// The default is `error`.
        set_handle_invalid("handleInvalid", enum HandleInvalid);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
    }
}

wrapper! {
    /// What a [`OneHotEncoder`] has learnt.
    model OneHotEncoderModel = "org.apache.spark.ml.feature.OneHotEncoderModel"
}

impl OneHotEncoderModel {
    attributes! {
        /// The number of categories in each input column.
        category_sizes("categorySizes") -> Vec<i32>;
    }

    setters! {
        /// Whether the last category has no slot, and so is all zeros.
        ///
        /// The default is `true`.
        set_drop_last("dropLast", bool);
        /// What becomes of a row with a null or an unseen value.
        ///
        /// The default is `error`.
        set_handle_invalid("handleInvalid", enum HandleInvalid);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
    }
}

wrapper! {
    /// Cuts text into tokens by a regular expression.
    ///
    /// ```
    /// use firesteel::ml::feature::RegexTokenizer;
    ///
    /// let stage = RegexTokenizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"RegexTokenizer(outputCol="x")"#);
    /// ```
    transformer RegexTokenizer = "org.apache.spark.ml.feature.RegexTokenizer"
}

impl RegexTokenizer {
    setters! {
        /// Whether the pattern matches what is between tokens, or else the tokens.
        ///
        /// The default is `true`.
        set_gaps("gaps", bool);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The length below which a token is dropped.
        ///
        /// The default is `1`.
        set_min_token_length("minTokenLength", i32);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The regular expression, in Java's syntax.
        ///
        /// The default is `\s+`.
        set_pattern("pattern", str);
        /// Whether the text's case is lowered first.
        ///
        /// The default is `true`.
        set_to_lowercase("toLowercase", bool);
    }
}

wrapper! {
    /// Applies a SQL query to its input.
    ///
    /// ```
    /// use firesteel::ml::feature::SqlTransformer;
    ///
    /// let stage = SqlTransformer::new().set_statement("x");
    /// assert_eq!(stage.to_string(), r#"SQLTransformer(statement="x")"#);
    /// ```
    transformer SqlTransformer = "org.apache.spark.ml.feature.SQLTransformer"
}

impl SqlTransformer {
    setters! {
        /// The query, in which `__THIS__` is the input.
        set_statement("statement", str);
    }
}

wrapper! {
    /// Numbers the different values of a column from 0.
    ///
    /// ```
    /// use firesteel::ml::feature::StringIndexer;
    ///
    /// let stage = StringIndexer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"StringIndexer(outputCol="x")"#);
    /// ```
    estimator StringIndexer -> StringIndexerModel = "org.apache.spark.ml.feature.StringIndexer"
}

impl StringIndexer {
    setters! {
        /// What becomes of a row with a null or an unseen value.
        ///
        /// The default is `error`.
        set_handle_invalid("handleInvalid", enum HandleInvalid);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
        /// The order in which values are numbered.
        ///
        /// The default is `frequencyDesc`.
        set_string_order_type("stringOrderType", enum StringOrderType);
    }
}

wrapper! {
    /// What a [`StringIndexer`] has learnt.
    model StringIndexerModel = "org.apache.spark.ml.feature.StringIndexerModel"
}

impl StringIndexerModel {
    attributes! {
        /// Each input column's values, by their index.
        labels_array("labelsArray") -> Vec<Vec<String>>;
    }

    setters! {
        /// What becomes of a row with a null or an unseen value.
        ///
        /// The default is `error`.
        set_handle_invalid("handleInvalid", enum HandleInvalid);
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
        /// The columns that it adds, one for each input.
        set_output_cols("outputCols", [str]);
    }
}

wrapper! {
    /// Lowers the case of text, and cuts it at each white space.
    ///
    /// ```
    /// use firesteel::ml::feature::Tokenizer;
    ///
    /// let stage = Tokenizer::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"Tokenizer(outputCol="x")"#);
    /// ```
    transformer Tokenizer = "org.apache.spark.ml.feature.Tokenizer"
}

impl Tokenizer {
    setters! {
        /// The column that it reads.
        set_input_col("inputCol", str);
        /// The column that it adds.
        set_output_col("outputCol", str);
    }
}

wrapper! {
    /// Joins columns of numbers and vectors into one vector.
    ///
    /// ```
    /// use firesteel::ml::feature::VectorAssembler;
    ///
    /// let stage = VectorAssembler::new().set_output_col("x");
    /// assert_eq!(stage.to_string(), r#"VectorAssembler(outputCol="x")"#);
    /// ```
    transformer VectorAssembler = "org.apache.spark.ml.feature.VectorAssembler"
}

impl VectorAssembler {
    setters! {
        /// What becomes of a row with a null or an unseen value.
        ///
        /// The default is `error`.
        set_handle_invalid("handleInvalid", enum HandleInvalid);
        /// The columns that it reads.
        set_input_cols("inputCols", [str]);
        /// The column that it adds.
        set_output_col("outputCol", str);
    }
}
