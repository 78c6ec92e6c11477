"""How each class of MLlib is tried on rust/tests/ml/parity/input.sql, in Rust and in PySpark.

A case is fitted or applied, and then every member of its model and its summaries is read. A class
that has a seed gets SEED.
"""

from typing import Any, NamedTuple

from .names import snake

SEED = 7


class Stage(NamedTuple):
    """A class with params. A list is a vector or a matrix's rows where the param takes one."""

    name: str
    params: dict[str, Any]


class Grid(NamedTuple):
    """The values of one param of the estimator."""

    param: str
    values: list[Any]


def stage(name: str, **params: Any) -> Stage:
    return Stage(name, params)


def column(name: str, reads: str = "features", **params: Any) -> Stage:
    return stage(name, inputCol=reads, outputCol="out", **params)


def regressor(name: str, **params: Any) -> Stage:
    return stage(name, labelCol="y", **params)


def validator(name: str, **params: Any) -> Stage:
    return stage(
        name,
        estimator=regressor("LinearRegression"),
        estimatorParamMaps=Grid("regParam", [5.0, 0.01]),
        evaluator=regressor("RegressionEvaluator", metricName="mae"),
        **params,
    )


def lists(name: str, **params: Any) -> Stage:
    return stage(name, labelCol="truths", predictionCol="guesses", **params)


TREES = {"maxDepth": 2, "maxBins": 8}
FOREST = {**TREES, "numTrees": 3, "featureSubsetStrategy": "sqrt", "subsamplingRate": 0.8}
BOOSTED = {**TREES, "maxIter": 2, "subsamplingRate": 0.8}
TOPICS = {"featuresCol": "counts", "k": 2, "maxIter": 1}

STAGES = [
    stage("DecisionTreeClassifier", labelCol="class", impurity="entropy", leafCol="leaf", **TREES),
    stage("FMClassifier", maxIter=2, factorSize=2, solver="gd", stepSize=0.1),
    stage("GBTClassifier", **BOOSTED),
    stage("LinearSVC", maxIter=2, regParam=0.1, threshold=0.25),
    stage(
        "LogisticRegression",
        maxIter=2,
        weightCol="weight",
        lowerBoundsOnCoefficients=[[0.0, -1.0, 0.1]],
        upperBoundsOnIntercepts=[2.0],
    ),
    stage("MultilayerPerceptronClassifier", layers=[3, 2, 2], maxIter=2, solver="l-bfgs"),
    stage("NaiveBayes", labelCol="class", modelType="gaussian", thresholds=[0.2, 0.5, 0.3]),
    stage("OneVsRest", labelCol="class", classifier=stage("NaiveBayes", modelType="gaussian")),
    stage("RandomForestClassifier", **FOREST),
    stage("BisectingKMeans", k=2, maxIter=1),
    stage("GaussianMixture", k=2, maxIter=1),
    stage("KMeans", k=3, maxIter=2, initMode="k-means||", initSteps=1),
    stage("LDA", subsamplingRate=0.9, docConcentration=[0.4, 0.6], **TOPICS),
    stage("PowerIterationClustering", srcCol="user", dstCol="item", weightCol="weight", maxIter=1),
    stage("BinaryClassificationEvaluator", rawPredictionCol="x", metricName="areaUnderPR"),
    stage("ClusteringEvaluator", predictionCol="class", distanceMeasure="cosine"),
    stage("MulticlassClassificationEvaluator", predictionCol="guess", metricName="hammingLoss"),
    lists("MultilabelClassificationEvaluator", metricName="microF1Measure"),
    lists("RankingEvaluator", metricName="ndcgAtK", k=2),
    regressor("RegressionEvaluator", predictionCol="x", metricName="r2", throughOrigin=True),
    column("Binarizer", "x", threshold=1.0),
    column("BucketedRandomProjectionLSH", bucketLength=2.0, numHashTables=2),
    stage(
        "Bucketizer",
        inputCols=["x", "y"],
        outputCols=["a", "b"],
        splitsArray=[[0.0, 1.0, 2.0, 3.0], [0.0, 5.0, 7.0, 20.0]],
    ),
    stage("ChiSqSelector", featuresCol="counts", outputCol="out", numTopFeatures=2),
    column("CountVectorizer", "words", vocabSize=3),
    column("DCT", inverse=True),
    column("ElementwiseProduct", scalingVec=[2.0, 0.0, -1.0]),
    stage("FeatureHasher", inputCols=["x", "colour"], outputCol="out", numFeatures=8),
    column("HashingTF", "words", numFeatures=8),
    column("IDF", "counts", minDocFreq=17),
    column("Imputer", "gap", strategy="median"),
    column("IndexToString", "class", labels=["none", "one", "two"]),
    stage("Interaction", inputCols=["x", "y"], outputCol="out"),
    column("MaxAbsScaler"),
    column("MinHashLSH", numHashTables=2),
    column("MinMaxScaler", min=-1.0),
    column("NGram", "words", n=3),
    column("Normalizer", p=1.0),
    column("OneHotEncoder", "class", dropLast=False, handleInvalid="keep"),
    column("PCA", k=2),
    column("PolynomialExpansion", degree=2),
    column("QuantileDiscretizer", "x", numBuckets=3),
    stage("RFormula", formula="y ~ x + colour", featuresCol="out", labelCol="target"),
    column("RegexTokenizer", "text", pattern="\\w+", gaps=False, minTokenLength=2),
    column("RobustScaler", withCentering=True),
    stage("SQLTransformer", statement="SELECT *, x + y AS out FROM __THIS__"),
    column("StandardScaler", withMean=True),
    column("StopWordsRemover", "words", stopWords=["the", "a"], locale="en_US"),
    column("StringIndexer", "colour", stringOrderType="frequencyAsc"),
    column("TargetEncoder", "class", labelCol="y", targetType="continuous", smoothing=2.0),
    column("Tokenizer", "text"),
    stage(
        "UnivariateFeatureSelector",
        outputCol="out",
        featureType="continuous",
        labelType="categorical",
        selectionThreshold=1.0,
    ),
    stage(
        "VarianceThresholdSelector", featuresCol="counts", outputCol="out", varianceThreshold=1.0
    ),
    stage("VectorAssembler", inputCols=["x", "counts"], outputCol="out"),
    column("VectorIndexer", "counts", maxCategories=3),
    stage("VectorSizeHint", inputCol="features", size=4, handleInvalid="skip"),
    column("VectorSlicer", indices=[2, 0]),
    column("Word2Vec", "words", vectorSize=3, minCount=6),
    stage("FPGrowth", minSupport=0.4, minConfidence=0.5),
    stage("PrefixSpan", minSupport=0.5, maxPatternLength=2),
    stage("ALS", ratingCol="y", rank=2, maxIter=1, numUserBlocks=1, numItemBlocks=1),
    regressor("AFTSurvivalRegression", censorCol="seen", quantilesCol="out", maxIter=2),
    regressor("DecisionTreeRegressor", varianceCol="variance", **TREES),
    regressor("FMRegressor", maxIter=2, factorSize=2, stepSize=0.1),
    regressor("GBTRegressor", lossType="absolute", **BOOSTED),
    regressor("GeneralizedLinearRegression", family="gamma", link="log", maxIter=2),
    regressor("IsotonicRegression", featureIndex=0),
    regressor("LinearRegression", solver="normal", weightCol="weight"),
    regressor("RandomForestRegressor", **FOREST),
    # PySpark draws random folds in Python, and differently from Spark.
    validator("CrossValidator", numFolds=2, foldCol="fold"),
    validator("TrainValidationSplit", trainRatio=0.6),
    stage(
        "Pipeline",
        stages=[
            stage("StringIndexer", inputCol="colour", outputCol="index"),
            stage("VectorAssembler", inputCols=["index", "x"], outputCol="both"),
            stage("DecisionTreeClassifier", featuresCol="both", **TREES),
        ],
    ),
]
CASES = {case.name: case for case in STAGES} | {
    "DistributedLDA": stage("LDA", optimizer="em", **TOPICS),
}

# The subclass that a case's model has, and the method that gives it as that.
SUBCLASS = {
    "LDA": ("LocalLDAModel", "as_local"),
    "DistributedLDA": ("DistributedLDAModel", "as_distributed"),
}

# A training summary's `asBinary` gives what another summary's does. The others always fail.
UNREAD = {
    "LinearRegressionSummary": ["coefficientStandardErrors", "pValues", "tValues"],
    "LogisticRegressionTrainingSummary": ["asBinary"],
    "RandomForestClassificationTrainingSummary": ["asBinary"],
}

# The argument of each name in members.FORMS, in Rust and in Python.
POINT = ("&Vector::dense([1.2, 0.5, -1.0])", "Vectors.dense([1.2, 0.5, -1.0])")
ARGUMENTS = {
    "beta": ("0.5", "0.5"),
    "count": ("2", "2"),
    "df": ("rows", "rows"),
    "dist_col": ('"far"', '"far"'),
    "features": POINT,
    "key": POINT,
    "left": ("rows", "rows"),
    "loss": ("GbtLoss::Squared", '"squared"'),
    "max_terms": ("2", "2"),
    "right": ("rows", "rows"),
    "threshold": ("0.5", "0.5"),
    "value": ("1.25", "1.25"),
    "vector": POINT,
    "word": ('"cat"', '"cat"'),
}

STATISTICS = [
    "count",
    "max",
    "mean",
    "min",
    "normL1",
    "normL2",
    "numNonZeros",
    "std",
    "sum",
    "variance",
]

# What is written by hand in Rust, with the same in Python. `it` is the case's model, or else its
# stage. The cases that are in neither list above have no stage.
BY_HAND = {
    "CountVectorizer": [
        (
            'CountVectorizerModel::from_vocabulary(spark, ["dog", "the"])?'
            '.set_input_col("words").set_output_col("out").transform(rows)',
            'CountVectorizerModel.from_vocabulary(["dog", "the"], "words", "out").transform(rows)',
        )
    ],
    "CrossValidator": [
        ("it.best_model::<LinearRegressionModel>()?.coefficients()", "it.bestModel.coefficients")
    ],
    "GeneralizedLinearRegression": [
        (
            "it.evaluate(rows)?.residuals_with_type(ResidualType::Pearson)",
            'it.evaluate(rows).residuals("pearson")',
        )
    ],
    "HashingTF": [('it.index_of(spark, "cat")', 'it.indexOf("cat")')],
    "OneVsRest": [("it.models::<NaiveBayesModel>()?[2].pi()", "it.models[2].pi")],
    "Pipeline": [("it.find_stage::<StringIndexerModel>()?.labels()", "it.stages[0].labels")],
    "PowerIterationClustering": [("it.assign_clusters(rows)", "it.assignClusters(rows)")],
    "PrefixSpan": [
        ("it.find_frequent_sequential_patterns(rows)", "it.findFrequentSequentialPatterns(rows)")
    ],
    "StopWordsRemover": [
        (
            'StopWordsRemover::load_default_stop_words(spark, "french").map(|a| a[..4].to_vec())',
            'StopWordsRemover.loadDefaultStopWords("french")[:4]',
        )
    ],
    "StringIndexer": [
        (
            'StringIndexerModel::from_labels(spark, ["b", "a"])?.labels_array()',
            'StringIndexerModel.from_labels(["b", "a"], "colour").labelsArray',
        )
    ],
    "TrainValidationSplit": [
        ("it.best_model::<LinearRegressionModel>()?.coefficients()", "it.bestModel.coefficients")
    ],
    "VectorIndexer": [
        (
            "it.category_maps().map(Vec::from_iter)",
            "[(at, sorted(to, key=to.get)) for at, to in sorted(it.categoryMaps.items())]",
        )
    ],
    "Word2Vec": [('it.find_synonyms_array("cat", 2)', 'it.findSynonymsArray("cat", 2)')],
    "functions": [
        ('rows.select(vector_to_array("counts"))', 'rows.select(vector_to_array("counts"))'),
        (
            'rows.select(vector_to_float_array("features"))',
            'rows.select(vector_to_array("features", "float32"))',
        ),
    ],
    "stat": [
        (
            'ChiSquareTest::test(rows, "flags", "label")',
            'ChiSquareTest.test(rows, "flags", "label")',
        ),
        (
            'ChiSquareTest::test_flattened(rows, "flags", "label")',
            'ChiSquareTest.test(rows, "flags", "label", True)',
        ),
        ('Correlation::corr(rows, "features")', 'Correlation.corr(rows, "features")'),
        (
            'Correlation::corr_with_method(rows, "features", CorrelationMethod::Spearman)',
            'Correlation.corr(rows, "features", "spearman")',
        ),
        (
            'KolmogorovSmirnovTest::test(rows, "x", Distribution::Normal { mean: 1.0, std: 0.5 })',
            'KolmogorovSmirnovTest.test(rows, "x", "norm", 1.0, 0.5)',
        ),
        (
            "rows.agg(["
            + ", ".join(f'Summarizer::{snake(s)}("counts")' for s in STATISTICS)
            + "])",
            f"rows.agg(*(getattr(Summarizer, of)(rows.counts) for of in {STATISTICS}))",
        ),
        (
            "rows.agg(Summarizer::metrics([Statistic::Sum, Statistic::Std])"
            '.summary_with_weight("features", "weight").alias("both"))',
            'rows.agg(Summarizer.metrics("sum", "std").summary(rows.features, rows.weight)'
            '.alias("both"))',
        ),
    ],
}
