"""Holds librdkafka's mock cluster of three brokers on loopback, whose controls have no binding in Node.

It prints the brokers' addresses, then answers each line with librdkafka's error code, until standard input closes:

    topic NAME PARTITIONS | leader NAME PARTITION BROKER | down BROKER | up BROKER
"""
import ctypes
import ctypes.util
import sys

rd = ctypes.CDLL(ctypes.util.find_library("rdkafka") or "librdkafka.so.1")


def pointer(function, *args):
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*args))


message = ctypes.create_string_buffer(512)
settings = pointer(rd.rd_kafka_conf_new)
rd.rd_kafka_conf_set(settings, b"log_level", b"0", message, len(message))
cluster = pointer(rd.rd_kafka_mock_cluster_new, pointer(rd.rd_kafka_new, 0, settings, message, len(message)), 3)
print(ctypes.string_at(pointer(rd.rd_kafka_mock_cluster_bootstraps, cluster)).decode(), flush=True)

CONTROLS = {
    "topic": lambda _, name, partitions: rd.rd_kafka_mock_topic_create(cluster, name, partitions, 3),
    "leader": rd.rd_kafka_mock_partition_set_leader,
    "down": rd.rd_kafka_mock_broker_set_down,
    "up": rd.rd_kafka_mock_broker_set_up,
}
for line in sys.stdin:
    verb, *words = line.split()
    args = [int(word) if word.lstrip("-").isdigit() else word.encode() for word in words]
    print(CONTROLS[verb](cluster, *args), flush=True)
