// Written by scripts/generate. Change its data and run it; edits here are lost.

use crate::ml::stage::choices;

choices! {
    /// What a stage does with a null, or a value that it was not fitted on.
    HandleInvalid {
        /// Fails the job.
        Error = "error",
        /// Gives it an extra category, or NaN in an assembled vector.
        Keep = "keep",
        /// Drops the row. `OneHotEncoder` refuses this.
        Skip = "skip",
    }
}

choices! {
    /// How mixed the labels in a tree's node are.
    Impurity {
        /// Their entropy.
        Entropy = "entropy",
        /// The chance that two of them differ.
        Gini = "gini",
    }
}

choices! {
    /// The value that fills a column's gaps.
    ImputerStrategy {
        /// Its mean.
        Mean = "mean",
        /// Its median.
        Median = "median",
        /// Its commonest value.
        Mode = "mode",
    }
}

choices! {
    /// The form of a logistic regression.
    LogisticFamily {
        /// Binomial for two classes, and multinomial for more.
        Auto = "auto",
        /// One set of coefficients, for the second class against the first.
        Binomial = "binomial",
        /// A set of coefficients for each class.
        Multinomial = "multinomial",
    }
}

choices! {
    /// A measure of predicted classes. A weighted one averages the classes by their rows.
    MulticlassMetric {
        /// The share of right predictions.
        Accuracy = "accuracy",
        /// The weighted F1 score.
        F1 = "f1",
        /// One class's F-measure.
        FMeasureByLabel = "fMeasureByLabel",
        /// The share of other rows that are taken for one class.
        FalsePositiveRateByLabel = "falsePositiveRateByLabel",
        /// The share of wrong predictions.
        HammingLoss = "hammingLoss",
        /// The mean of minus the logarithm of the true class's probability.
        LogLoss = "logLoss",
        /// The share of the predictions of one class that are right.
        PrecisionByLabel = "precisionByLabel",
        /// The share of one class's rows that are found.
        RecallByLabel = "recallByLabel",
        /// The same as `RecallByLabel`.
        TruePositiveRateByLabel = "truePositiveRateByLabel",
        /// The weighted F-measure.
        WeightedFMeasure = "weightedFMeasure",
        /// The weighted rate of false positives.
        WeightedFalsePositiveRate = "weightedFalsePositiveRate",
        /// The weighted precision.
        WeightedPrecision = "weightedPrecision",
        /// The weighted recall.
        WeightedRecall = "weightedRecall",
        /// The same as `WeightedRecall`.
        WeightedTruePositiveRate = "weightedTruePositiveRate",
    }
}

choices! {
    /// The order in which an indexer numbers values. Equally common ones go by the alphabet.
    StringOrderType {
        /// By the alphabet.
        AlphabetAsc = "alphabetAsc",
        /// By the alphabet, backwards.
        AlphabetDesc = "alphabetDesc",
        /// The rarest first.
        FrequencyAsc = "frequencyAsc",
        /// The commonest first.
        FrequencyDesc = "frequencyDesc",
    }
}
