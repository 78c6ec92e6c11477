"""Which MLlib classes are wrapped, and what their docs say. Their params come from spark.json."""

from typing import NamedTuple

MODULES = {
    "classification": "Learners that predict a class, and their models.",
    "evaluation": "Measures of how good predictions are.",
    "feature": "Stages that turn columns into features.",
}

# By class, under org.apache.spark.ml. An estimator's model is wrapped with it.
CLASSES = {
    "classification.DecisionTreeClassifier": "Learns one decision tree.",
    "classification.LogisticRegression": "Learns a linear model of the classes' probabilities.",
    "classification.RandomForestClassifier": "Learns many trees, each on a sample, which vote.",
    "evaluation.MulticlassClassificationEvaluator": "Measures predictions of two or more classes.",
    "feature.CountVectorizer": "Learns a vocabulary, and counts its terms in arrays of strings.",
    "feature.Imputer": "Fills missing numbers with a typical value of their column.",
    "feature.IndexToString": "Turns indices back into the labels that they stand for.",
    "feature.OneHotEncoder": "Turns a category's index into a vector with a single 1.",
    "feature.RegexTokenizer": "Cuts text into tokens by a regular expression.",
    "feature.SQLTransformer": "Applies a SQL query to its input.",
    "feature.StringIndexer": "Numbers the different values of a column from 0.",
    "feature.Tokenizer": "Lowers the case of text, and cuts it at each white space.",
    "feature.VectorAssembler": "Joins columns of numbers and vectors into one vector.",
}

# By param, or by Class.param where one class means something else by it.
PARAMS = {
    "aggregationDepth": "The levels in which partitions' results are merged, at least 2.",
    "beta": "How much recall counts against precision in an F-measure.",
    "binary": "Whether every count above 0 becomes 1.",
    "bootstrap": "Whether each tree's rows are drawn with replacement.",
    "cacheNodeIds": "Whether each row's node is cached, which speeds up deep trees.",
    "checkpointInterval": "The iterations between checkpoints, or -1 for none.",
    "dropLast": "Whether the last category has no slot, and so is all zeros.",
    "elasticNetParam": "The share of the penalty that is L1, from 0 to 1. The rest is L2.",
    "eps": "How close to 0 or 1 a probability may be in the log loss.",
    "family": "Whether the model has one set of coefficients or one for each class.",
    "featureSubsetStrategy": "How many features each split chooses from.",
    "featuresCol": "The column of feature vectors.",
    "fitIntercept": "Whether the model has a constant term.",
    "gaps": "Whether the pattern matches what is between tokens, or else the tokens.",
    "handleInvalid": "What becomes of a row with a null or an unseen value.",
    "impurity": "The measure by which splits are chosen.",
    "inputCol": "The column that it reads.",
    "inputCols": "The columns that it reads.",
    "labelCol": "The column of true labels.",
    "labels": "The label of each index. The default is the input column's metadata.",
    "leafCol": "A column to add, with the leaf that each row reaches in each tree.",
    "maxBins": "The most intervals that a number is cut into. No feature may have more categories.",
    "maxBlockSizeInMB": "The size of the blocks that rows are stacked in, or 0 for Spark's choice.",
    "maxDF": "The most rows that a term may be in: a count, or below 1 a share.",
    "maxDepth": "The most splits from the root to a leaf, up to 30.",
    "maxIter": "The most iterations.",
    "maxMemoryInMB": "The memory for the statistics of the nodes that are split together.",
    "metricLabel": "The class that a metric by label is about.",
    "metricName": "What it measures.",
    "minDF": "The fewest rows that a term must be in: a count, or below 1 a share.",
    "minInfoGain": "The least fall in impurity that is worth a split.",
    "minInstancesPerNode": "The fewest rows on each side of a split.",
    "minTF": "How often a term must be in a row to count there: a count, or below 1 a share.",
    "minTokenLength": "The length below which a token is dropped.",
    "minWeightFractionPerNode": "The least share of all rows' weight on each side of a split.",
    "missingValue": "The number that marks a missing value, as a null always does.",
    "numTrees": "The number of trees.",
    "outputCol": "The column that it adds.",
    "outputCols": "The columns that it adds, one for each input.",
    "pattern": "The regular expression, in Java's syntax.",
    "predictionCol": "The column of predictions.",
    "probabilityCol": "The column of each class's probability.",
    "rawPredictionCol": "The column of each class's score, before it is made a probability.",
    "regParam": "The strength of the penalty on large coefficients.",
    "relativeError": "How far off a median may be, as a share of the rows.",
    "seed": "The seed of its random choices.",
    "standardization": "Whether features are scaled alike before the penalty applies.",
    "statement": "The query, in which `__THIS__` is the input.",
    "strategy": "Which typical value fills the gaps.",
    "stringOrderType": "The order in which values are numbered.",
    "subsamplingRate": "The share of the rows that each tree learns from.",
    "threshold": "With two classes, the probability above which the second is predicted.",
    "thresholds": "A divisor for each class's probability. The largest quotient is predicted.",
    "toLowercase": "Whether the text's case is lowered first.",
    "tol": "The change below which iterations stop.",
    "vocabSize": "The most terms. The commonest are kept.",
    "weightCol": "The column of the rows' weights.",
}

# The enum of each param that takes a word, keyed as PARAMS is.
ENUM_OF = {
    "family": "LogisticFamily",
    "featureSubsetStrategy": "FeatureSubsetStrategy",
    "handleInvalid": "HandleInvalid",
    "impurity": "Impurity",
    "Imputer.strategy": "ImputerStrategy",
    "MulticlassClassificationEvaluator.metricName": "MulticlassMetric",
    "stringOrderType": "StringOrderType",
}

# These take numbers as well as words, and are written by hand.
OPEN_ENUMS = {"FeatureSubsetStrategy"}

# Each enum's doc, and that of each word which any of its params takes.
ENUMS = {
    "HandleInvalid": (
        "What a stage does with a null, or a value that it was not fitted on.",
        {
            "error": "Fails the job.",
            "keep": "Gives it an extra category, or NaN in an assembled vector.",
            "skip": "Drops the row. `OneHotEncoder` refuses this.",
        },
    ),
    "Impurity": (
        "How mixed the labels in a tree's node are.",
        {"entropy": "Their entropy.", "gini": "The chance that two of them differ."},
    ),
    "ImputerStrategy": (
        "The value that fills a column's gaps.",
        {"mean": "Its mean.", "median": "Its median.", "mode": "Its commonest value."},
    ),
    "LogisticFamily": (
        "The form of a logistic regression.",
        {
            "auto": "Binomial for two classes, and multinomial for more.",
            "binomial": "One set of coefficients, for the second class against the first.",
            "multinomial": "A set of coefficients for each class.",
        },
    ),
    "MulticlassMetric": (
        "A measure of predicted classes. A weighted one averages the classes by their rows.",
        {
            "accuracy": "The share of right predictions.",
            "f1": "The weighted F1 score.",
            "fMeasureByLabel": "One class's F-measure.",
            "falsePositiveRateByLabel": "The share of other rows that are taken for one class.",
            "hammingLoss": "The share of wrong predictions.",
            "logLoss": "The mean of minus the logarithm of the true class's probability.",
            "precisionByLabel": "The share of the predictions of one class that are right.",
            "recallByLabel": "The share of one class's rows that are found.",
            "truePositiveRateByLabel": "The same as `RecallByLabel`.",
            "weightedFMeasure": "The weighted F-measure.",
            "weightedFalsePositiveRate": "The weighted rate of false positives.",
            "weightedPrecision": "The weighted precision.",
            "weightedRecall": "The weighted recall.",
            "weightedTruePositiveRate": "The same as `WeightedRecall`.",
        },
    ),
    "StringOrderType": (
        "The order in which an indexer numbers values. Equally common ones go by the alphabet.",
        {
            "alphabetAsc": "By the alphabet.",
            "alphabetDesc": "By the alphabet, backwards.",
            "frequencyAsc": "The rarest first.",
            "frequencyDesc": "The commonest first.",
        },
    ),
}


class Attribute(NamedTuple):
    """What a model has learnt. Every model with a method of its name gets it."""

    rust_type: str
    doc: str


ATTRIBUTES = {
    "categorySizes": Attribute("Vec<i32>", "The number of categories in each input column."),
    "depth": Attribute("i32", "The most splits from the root to a leaf."),
    "labelsArray": Attribute("Vec<Vec<String>>", "Each input column's values, by their index."),
    "numClasses": Attribute("i32", "The number of classes."),
    "numFeatures": Attribute("i32", "The size of the vectors that it takes."),
    "numNodes": Attribute("i32", "The number of splits and leaves."),
    "toDebugString": Attribute("String", "Every split and leaf, as text."),
    "totalNumNodes": Attribute("i32", "The number of splits and leaves in all trees."),
    "treeWeights": Attribute("Vec<f64>", "The weight of each tree."),
    "vocabulary": Attribute("Vec<String>", "The terms, in the order of their counts' slots."),
}
