"""Every classifier, by the name that a method's settings use."""

from analysis.methods.classifiers import (
    committee,
    consensus,
    forest,
    forests,
    fusion,
    linear,
    margins,
    neighbours,
    network,
    personal,
    sparse,
)
from analysis.methods.classifiers.base import Classifier

CLASSIFIERS: dict[str, Classifier] = {
    "personal": personal.PERSONAL,
    "consensus": consensus.CONSENSUS,
    "knn-mean": neighbours.MEAN_LABEL,
    "knn-vote": neighbours.MAJORITY,
    "knn-distance": neighbours.SUMMED_DISTANCE,
    "logistic": linear.LOGISTIC,
    "sparse-logistic": sparse.SPARSE_LOGISTIC,
    "svm": linear.SVM,
    "forest": forest.FOREST,
    "network": network.NETWORK,
    "fusion": fusion.FUSION,
    "forest-of-forests": forests.FOREST_OF_FORESTS,
    "crammer-singer": margins.CRAMMER_SINGER,
    "svm-regression": margins.SVM_REGRESSION,
    "least-squares": margins.LEAST_SQUARES,
    "five-networks": committee.VOTING,
    "five-networks-regression": committee.AVERAGING,
}
