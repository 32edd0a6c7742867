@task-update @serial
Feature: Cancelling a Task
  When a referral is withdrawn, ZorgDomein puts the original Task back with the status cancelled.

  Source: ZorgDomein, "HTTP specifications", POST/PUT requests from ZorgDomein

  @ZD-UPD-01 @must
  Scenario: A Task whose id differs from the URL's is refused
    Source: FHIR STU3, "RESTful API", update
    Fix: Answer 400 when the id in the body is not the id in the URL.

    Given a Task that may be cancelled
    When ZorgDomein puts it back with another id in the body than in the URL
    Then the status is a client error

  @ZD-UPD-02 @must
  Scenario: A cancellation is accepted with 200
    Fix: Answer PUT [base]/Task/[id] with 200, not 201 or 204. The body may be empty.

    Given a Task that may be cancelled
    When ZorgDomein puts it back with the status cancelled
    Then the status is 200

  @ZD-UPD-03 @must
  Scenario: The acceptance has the FHIR Content-Type with its charset
    Fix: Send Content-Type: application/fhir+json;charset=utf-8, also when the body is empty.

    Given a Task that may be cancelled
    When ZorgDomein puts it back with the status cancelled
    Then each successful answer has Content-Type "application/fhir+json;charset=utf-8"
