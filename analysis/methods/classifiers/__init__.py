"""Every classifier, by the name that a method's settings use."""

from analysis.methods.classifiers import forest, linear, neighbours, network, personal
from analysis.methods.classifiers.base import Classifier

CLASSIFIERS: dict[str, Classifier] = {
    "personal": personal.PERSONAL,
    "knn-mean": neighbours.MEAN_LABEL,
    "knn-vote": neighbours.MAJORITY,
    "knn-distance": neighbours.SUMMED_DISTANCE,
    "logistic": linear.LOGISTIC,
    "svm": linear.SVM,
    "forest": forest.FOREST,
    "network": network.NETWORK,
}
