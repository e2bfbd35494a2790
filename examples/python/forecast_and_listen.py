"""Sends one figure of demand, and prints the network's events up to its next plan. It needs the AMQP client pika.

    forecast_and_listen.py AMQP-ADDRESS NETWORK SITE PERIOD QUANTITY
"""
import json
import sys
import uuid
from datetime import datetime, timezone

import pika


def main(address: str, network: str, site: str, period: str, quantity: str) -> None:
    with pika.BlockingConnection(pika.URLParameters(address)) as connection:
        channel = connection.channel()
        channel.confirm_delivery()

        # Bound before sending, so that no event is missed. A lasting consumer would name a durable queue.
        channel.exchange_declare("scheduler.decisions", "topic", durable=True)
        queue = channel.queue_declare("", exclusive=True).method.queue
        channel.queue_bind(queue, "scheduler.decisions", f"{network}.*")

        forecast = {
            "id": str(uuid.uuid4()),
            "network": network,
            "issuedAt": datetime.now(timezone.utc).isoformat(),
            "demand": [{"site": site, "period": int(period), "quantity": float(quantity)}],
        }
        channel.basic_publish("scheduler.forecasts", "", json.dumps(forecast), pika.BasicProperties(delivery_mode=2), mandatory=True)

        handled = 0
        for _, _, body in channel.consume(queue, auto_ack=True):
            event = json.loads(body)
            if event["sequence"] > handled:
                handled = event["sequence"]
                print(json.dumps(event), flush=True)
                if event["type"] == "plan-committed":
                    return


if __name__ == "__main__":
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    main(*sys.argv[1:])
