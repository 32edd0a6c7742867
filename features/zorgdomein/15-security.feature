@security @serial
Feature: Security
  ZorgDomein connects with a client certificate and sends a signed JWT with each request. The XIS serves nobody else.
  Each scenario takes a request that the XIS serves, and repeats it with one thing wrong.

  Source: ZorgDomein, "Security" and "Technical validation criteria"
  Ruling: A refused certificate or token must not be served. A failed handshake is a refusal.

  @ZD-SEC-01 @must
  Scenario: A client without a certificate is not served
    Fix: Demand a client certificate on every connection.

    When a client connects with no certificate
    Then the XIS does not serve it

  @ZD-SEC-02 @must
  Scenario: A certificate from an unknown issuer is not served
    Fix: Verify the client certificate against the CA that you trust. Its name alone proves nothing.

    When a client connects with a certificate from an unknown issuer
    Then the XIS does not serve it

  @ZD-SEC-03 @must
  Scenario: A request without a JWT is not served
    Fix: Demand a JWT in the Authorization header of every request.

    When a client sends no JWT
    Then the XIS does not serve it

  @ZD-SEC-04 @must
  Scenario Outline: An unsigned JWT is not served: one with <flaw>
    Fix: Verify the signature of every JWT, and never accept the algorithm none.

    When a client sends a JWT with "<flaw>"
    Then the XIS does not serve it

    Examples:
      | flaw                  |
      | the algorithm none    |
      | its signature cut off |

  @ZD-SEC-05 @must
  Scenario: A wrongly signed JWT is not served
    Fix: Verify the signature with ZorgDomein's public key. Decoding a JWT does not do that.

    When a client sends a JWT with "a wrong signature"
    Then the XIS does not serve it

  @ZD-SEC-06 @must
  Scenario: An expired JWT is not served
    Ruling: The claims are not published. The expired token has both its iat and its exp about a day in the past.
    Fix: Refuse a JWT whose exp has passed.

    When a client sends a JWT with "an expiry of yesterday"
    Then the XIS does not serve it

  @ZD-SEC-07 @must
  Scenario Outline: A JWT that names another algorithm is not served: <algorithm>
    Fix: Accept only a JWT whose header names RS256, and verify it with RS256.

    When a client sends a JWT with "<algorithm>"
    Then the XIS does not serve it

    Examples:
      | algorithm                        |
      | HS256, keyed with the public key |
      | RS512, signed that way           |
      | RS512, but signed with RS256     |

  @ZD-SEC-08 @must
  Scenario: TLS 1.2 is offered with one of ZorgDomein's cipher suites
    Fix: Enable TLS 1.2 with at least one of these cipher suites. TLS 1.3 may stay on beside it.

    Then ZorgDomein can connect with TLS 1.2 and only these cipher suites:
      | ECDHE-ECDSA-AES256-GCM-SHA384 |
      | ECDHE-RSA-AES256-GCM-SHA384   |
      | ECDHE-ECDSA-AES128-GCM-SHA256 |
      | ECDHE-RSA-AES128-GCM-SHA256   |
      | ECDHE-ECDSA-CHACHA20-POLY1305 |
      | ECDHE-RSA-CHACHA20-POLY1305   |

  @ZD-SEC-09 @should
  Scenario: A certificate is refused with 403, or in the handshake
    Ruling: The criteria say 403 and a public client expects 401, so another status is only a warning.
    Fix: Answer 403 to a missing or untrusted client certificate.

    When a client connects with no certificate
    And a client connects with a certificate from an unknown issuer
    Then each refusal by the XIS is a 403 or a failed handshake

  @ZD-SEC-10 @should
  Scenario: A JWT is refused with 403
    Ruling: The criteria say 403 and a public client expects 401, so another status is only a warning.
    Fix: Answer 403 to a missing or invalid JWT.

    When a client sends no JWT
    And a client sends a JWT with "a wrong signature"
    And a client sends a JWT with "an expiry of yesterday"
    Then each refusal by the XIS is a 403 or a failed handshake
