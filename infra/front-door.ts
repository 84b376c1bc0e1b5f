import { Validations } from 'aws-cdk-lib';
import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import * as http from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import { ARecord, RecordTarget } from 'aws-cdk-lib/aws-route53';
import { ApiGatewayv2DomainProperties } from 'aws-cdk-lib/aws-route53-targets';
import { Construct } from 'constructs';
import type { DuesDomain, DuesProps } from './props.js';
import { KEPT } from './storage.js';

/** The route's pattern, never the path or the query: those hold payers' tokens and the notification secrets. */
const ACCESS_LOG = {
  requestId: '$context.requestId',
  time: '$context.requestTimeEpoch',
  ip: '$context.identity.sourceIp',
  method: '$context.httpMethod',
  route: '$context.routeKey',
  status: '$context.status',
  latencyMs: '$context.responseLatency',
  error: '$context.error.responseType',
};

interface Props extends Pick<DuesProps, 'domain' | 'throttle'> {
  name: string;
  logRetention: RetentionDays;
}

export class FrontDoor extends Construct {
  readonly api: http.HttpApi;
  readonly url: string;
  readonly domainTarget: string | undefined;

  constructor(scope: Construct, id: string, { name, domain, throttle, logRetention }: Props) {
    super(scope, id);
    // API Gateway's own address stays open beside a domain, since gateways and payers may already hold URLs on it.
    this.api = new http.HttpApi(this, 'Api', { apiName: name, createDefaultStage: false });
    const domainName = domain && this.#addDomain(domain);
    new http.HttpStage(this, 'Stage', {
      httpApi: this.api,
      autoDeploy: true,
      domainMapping: domainName && { domainName },
      throttle: { rateLimit: throttle?.rateLimit ?? 2_000, burstLimit: throttle?.burstLimit ?? 1_250 },
      accessLogSettings: {
        destination: new http.LogGroupLogDestination(
          new LogGroup(this, 'AccessLogs', { retention: logRetention, removalPolicy: KEPT }),
        ),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });
    this.url = domain ? `https://${domain.name}` : this.api.apiEndpoint;
    this.domainTarget = domainName?.regionalDomainName;
    Validations.of(this).acknowledge({
      id: 'AwsSolutions-APIG4',
      reason: 'The functions check API keys and tokens themselves. Payers and gateways have no AWS identity.',
    });
  }

  route(name: string, prefixes: string[], handler: IFunction): void {
    const integration = new HttpLambdaIntegration(name, handler);
    for (const prefix of prefixes) {
      if (prefix === '/') {
        new http.HttpRoute(this, 'DefaultRoute', {
          httpApi: this.api,
          routeKey: http.HttpRouteKey.DEFAULT,
          integration,
        });
      } else {
        for (const path of [prefix, `${prefix}/{proxy+}`]) this.api.addRoutes({ path, integration });
      }
    }
  }

  #addDomain({ name, certificate, hostedZone }: DuesDomain): http.DomainName {
    const domain = new http.DomainName(this, 'Domain', {
      domainName: name,
      certificate,
      securityPolicy: http.SecurityPolicy.TLS_1_2,
    });
    if (hostedZone) {
      const alias = new ApiGatewayv2DomainProperties(domain.regionalDomainName, domain.regionalHostedZoneId);
      new ARecord(this, 'Alias', { zone: hostedZone, recordName: `${name}.`, target: RecordTarget.fromAlias(alias) });
    }
    return domain;
  }
}
