"""The members of MLlib's classes other than params: what models have learnt, and can do."""

from typing import NamedTuple


class Form(NamedTuple):
    """One Rust method. Its result follows from Java's."""

    doc: str
    arguments: str = ""
    suffix: str = ""


DF = "df: &DataFrame"
FEATURES = "features: &Vector"
NEIGHBOURS = f"{DF}, key: &Vector, count: i32"
JOIN = "left: &DataFrame, right: &DataFrame, threshold: f64"
DISTANCE = Form("The same, with a name for the column of distances.", "", "_with_dist_col")
BETA = Form("The same, with recall counting `beta` times as much.", "beta: f64", "_with_beta")
LIKE = Form("The same, for the words nearest to a vector.", "vector: &Vector, count: i32")
ONLY_IN_TRAINING = "An error: only the training summary of the `Normal` solver has these."

# By member, or by Class.member. A text is the doc of a member without arguments.
FORMS: dict[str, str | list[Form]] = {
    "accuracy": "The share of right predictions.",
    "aic": "Akaike's information criterion.",
    "approxNearestNeighbors": [
        Form("Up to `count` rows near `key`, with the distance as `distCol`.", NEIGHBOURS),
        DISTANCE._replace(arguments=f"{NEIGHBOURS}, dist_col: &str"),
    ],
    "approxSimilarityJoin": [
        Form("Pairs nearer than `threshold`, as `datasetA`, `datasetB` and `distCol`.", JOIN),
        DISTANCE._replace(arguments=f"{JOIN}, dist_col: &str"),
    ],
    "areaUnderROC": "The area under [`roc`](Self::roc).",
    "asBinary": "The same with its curves. With more than two classes it is an error.",
    "associationRules": "Each rule's `antecedent`, `consequent`, `confidence`, `lift`, `support`.",
    "avgMetrics": "The mean metric over the folds, for each map of params.",
    "binarySummary": "The summary with its curves. With more than two classes it is an error.",
    "boundaries": "The feature's values at which the function's pieces meet, rising.",
    "categorySizes": "The number of categories in each input column.",
    "cluster": "The column of each row's cluster.",
    "clusterCenters": "The centre of each cluster.",
    "clusterSizes": "The number of rows in each cluster.",
    "coefficientMatrix": "The coefficients: one row if binomial, or else one for each class.",
    "coefficientStandardErrors": "Each coefficient's standard error, and last the intercept's.",
    "LinearRegressionSummary.coefficientStandardErrors": ONLY_IN_TRAINING,
    "LinearRegressionSummary.pValues": ONLY_IN_TRAINING,
    "LinearRegressionSummary.tValues": ONLY_IN_TRAINING,
    "coefficients": "The weight of each feature.",
    "LogisticRegressionModel.coefficients": "The weight of each feature, if it is binomial.",
    "computeCost": [Form("The sum of the rows' squared distances from their centres.", DF)],
    "degreesOfFreedom": "The number of rows, less the number of coefficients.",
    "depth": "The most splits from the root to a leaf.",
    "describeTopics": [
        Form("Each `topic`'s ten heaviest terms, as `termIndices` and `termWeights`."),
        Form("The same, with up to `max_terms` terms.", "max_terms: i32", "_with_max_terms"),
    ],
    "deviance": "The model's deviance.",
    "devianceResiduals": "The smallest and the largest weighted residual.",
    "dispersion": "The estimated dispersion. It is 1 for the binomial and Poisson families.",
    "docFreq": "The number of documents with each term.",
    "estimatedDocConcentration": "The prior on a document's topics, as given or as learnt.",
    "evaluate": [Form("Measures the model on `df`.", DF)],
    "evaluateEachIteration": [Form("The loss on `df` after each tree.", DF)],
    "GBTRegressionModel.evaluateEachIteration": [
        Form("The loss on `df` after each tree.", f"{DF}, loss: GbtLoss")
    ],
    "explainedVariance": "The mean square of the predictions' distance from the mean label.",
    "PCAModel.explainedVariance": "The share of the variance along each component.",
    "fMeasureByLabel": [Form("Each class's F1 score."), BETA],
    "fMeasureByThreshold": "The `F-Measure` at each `threshold`.",
    "factors": "The vector of factors of each feature, as a row.",
    "falsePositiveRateByLabel": "For each class, the share of other rows that are taken for it.",
    "featureImportances": "Each feature's share of the gain from all splits.",
    "featuresCol": "The name of the column of features.",
    "findSynonyms": [
        Form("The nearest other words, as `word` and `similarity`.", "word: &str, count: i32"),
        LIKE._replace(suffix="_of_vector"),
    ],
    "freqItemsets": "Each frequent set of `items`, with its `freq`.",
    "gaussians": "The distribution of each cluster.",
    "gaussiansDF": "The `mean` and `cov` of each cluster.",
    "getCheckpointFiles": "The checkpoints that it still needs, which are yours to delete.",
    "getNumTrees": "The number of trees.",
    "getVectors": "Each `word`, with its `vector`.",
    "hasSummary": "Whether it has a summary. A model that was loaded has none.",
    "idf": "The weight of each term.",
    "intercept": "The constant term.",
    "LogisticRegressionModel.intercept": "The constant term, if it is binomial.",
    "interceptVector": "The constant terms: one if binomial, or else one for each class.",
    "isDistributed": "Whether it is a [`DistributedLdaModel`].",
    "itemFactors": "Each item's `id` and `features`.",
    "k": "The number of clusters.",
    "labelCol": "The name of the column of true labels.",
    "labels": "The classes, in the order of the measures by label.",
    "StringIndexerModel.labels": "The values of its one input column, by their index.",
    "labelsArray": "Each input column's values, by their index.",
    "linear": "The weight of each feature alone.",
    "logLikelihood": [Form("A lower bound on the log-likelihood of the documents in `df`.", DF)],
    "GaussianMixtureSummary.logLikelihood": "The log-likelihood of the rows.",
    "logPerplexity": [Form("An upper bound on the log-perplexity of `df`. Lower is better.", DF)],
    "logPrior": "The log-probability of what it has learnt, under the priors.",
    "maxAbs": "Each feature's largest magnitude.",
    "mean": "Each feature's mean.",
    "meanAbsoluteError": "The mean size of the error.",
    "meanSquaredError": "The mean square of the error.",
    "median": "Each feature's median.",
    "nullDeviance": "The deviance of a model without features.",
    "numClasses": "The number of classes.",
    "numDocs": "The number of documents that it was fitted on.",
    "numFeatures": "The size of the vectors that it takes.",
    "numInstances": "The number of rows.",
    "numIter": "The number of iterations that ran.",
    "numIterations": "The number of iterations that ran.",
    "numNodes": "The number of splits and leaves.",
    "objectiveHistory": "The loss with its penalty, at the start and after each iteration.",
    "originalMax": "Each feature's largest value.",
    "originalMin": "Each feature's smallest value.",
    "pValues": "Each coefficient's two-sided p-value, and last the intercept's.",
    "pc": "The principal components, as columns.",
    "pi": "The logarithm of each class's prior probability.",
    "pr": "The curve of `precision` against `recall`.",
    "precisionByLabel": "For each class, the share of its predictions that are right.",
    "precisionByThreshold": "The `precision` at each `threshold`.",
    "predict": [Form("The prediction for one row, without a Spark job.", FEATURES)],
    "IsotonicRegressionModel.predict": [Form("The prediction for one value.", "value: f64")],
    "predictLeaf": [Form("The index of the leaf that one row reaches, in each tree.", FEATURES)],
    "predictProbability": [Form("The probability of each outcome, for one row.", FEATURES)],
    "predictQuantiles": [Form("The quantiles of the time, for one row.", FEATURES)],
    "predictRaw": [Form("The score of each class, for one row.", FEATURES)],
    "predictionCol": "The name of the column of predictions.",
    "predictions": "The rows that were measured, with the model's columns.",
    "IsotonicRegressionModel.predictions": "The function's value at each boundary.",
    "probability": "The column of each cluster's probability.",
    "probabilityCol": "The name of the column of probabilities.",
    "r2": "The share of the labels' variance that the model accounts for.",
    "r2adj": "[`r2`](Self::r2), corrected for the number of features.",
    "range": "Each feature's range between the two quantiles.",
    "rank": "The number of coefficients, with the intercept.",
    "ALSModel.rank": "The size of each user's and item's vector.",
    "recallByLabel": "For each class, the share of its rows that are found.",
    "recallByThreshold": "The `recall` at each `threshold`.",
    "recommendForAllItems": [Form("Each item's best users, as `recommendations`.", "count: i32")],
    "recommendForAllUsers": [Form("Each user's best items, as `recommendations`.", "count: i32")],
    "recommendForItemSubset": [Form("The best users of the items in `df`.", f"{DF}, count: i32")],
    "recommendForUserSubset": [Form("The best items of the users in `df`.", f"{DF}, count: i32")],
    "residualDegreeOfFreedom": "The residuals' degrees of freedom.",
    "residualDegreeOfFreedomNull": "Those of a model without features.",
    "residuals": "Each row's residual.",
    "roc": "The curve of the true positive rate, `TPR`, against the false one, `FPR`.",
    "rootMeanSquaredError": "The root of the mean square of the error.",
    "scale": "The scale of the errors.",
    "scoreCol": "The name of the column of scores.",
    "selectedFeatures": "The indices of the features that it keeps.",
    "sigma": "For `Gaussian`, the variance of each feature, with a row for each class.",
    "solver": "The name of the algorithm that learnt.",
    "std": "Each feature's standard deviation.",
    "summary": "How the fit went. It is an error for a model that was loaded.",
    "surrogateDF": "One row, with the value that fills each column.",
    "tValues": "Each coefficient's t-statistic, and last the intercept's.",
    "theta": "Each feature's log-probability, or mean if `Gaussian`, with a row for each class.",
    "toDebugString": "Every split and leaf, as text.",
    "toLocal": "The same topics, on the driver.",
    "topicsMatrix": "The weight of each term, with a column for each topic.",
    "totalIterations": "The number of iterations that ran.",
    "totalNumNodes": "The number of splits and leaves in all trees.",
    "trainingCost": "The sum of the rows' squared distances from their centres.",
    "trainingLogLikelihood": "The log-likelihood of the documents that it was fitted on.",
    "treeWeights": "The weight of each tree.",
    "trees": "Its trees.",
    "truePositiveRateByLabel": "The same as [`recall_by_label`](Self::recall_by_label).",
    "userFactors": "Each user's `id` and `features`.",
    "validationMetrics": "The metric of each map of params.",
    "vocabSize": "The number of terms.",
    "vocabulary": "The terms, in the order of their counts' slots.",
    "weightCol": "The name of the column of weights.",
    "weightedFMeasure": [Form("The classes' F1 scores, averaged by their rows."), BETA],
    "weightedFalsePositiveRate": "The classes' rates of false positives, averaged by their rows.",
    "weightedPrecision": "The classes' precisions, averaged by their rows.",
    "weightedRecall": "The classes' recalls, averaged by their rows.",
    "weightedTruePositiveRate": "The same as [`weighted_recall`](Self::weighted_recall).",
    "weights": "The weights of all layers, one after another.",
    "GaussianMixtureModel.weights": "Each cluster's share of the rows.",
}

NAMES = {key.split(".")[-1] for key in FORMS}


def beyond_pyspark(name: str) -> set[str]:
    """What PySpark does without, by an attribute of the instance or by picking a subclass."""
    if name.startswith("Binary"):
        return set()
    return {"asBinary", "avgMetrics", "binarySummary", "validationMetrics"}
