@source
Feature: NCare's rules in the encounters that the server holds
  These rules can be seen without writing anything.

  Source: NCare, "Encounter", system properties

  Background:
    Given the patient's NCare encounters

  @NC-HELD-01 @must
  Scenario: The status follows from the locations
    Ruling: A location is active by its period, whatever its status, and a secondary location counts. Where the answer
    hangs on the server's time zone or on 15 minutes of its clock, either status passes.
    Fix: Give in-progress with an active location, else planned with one that starts in the future, else finished.

    Then each encounter's status follows from its locations

  @NC-HELD-02 @must
  Scenario: The class is OTH
    Ruling: OTH is not a code of ActCode, but it is required as the page gives it.
    Fix: Give system http://hl7.org/fhir/v3/ActCode, code OTH and display "Other: afdeling/kamer plaatsingen".

    Then the class is always OTH, with NCare's description

  @NC-HELD-03 @must
  Scenario: The period follows from the locations
    Ruling: The period ends at the highest end of a location even while another is open, as in the page's example.
    Fix: Take the earliest location.period.start and the highest location.period.end, compared as moments in time.

    Then each encounter's period runs from its earliest location start to its highest location end

  @NC-HELD-04 @must
  Scenario: The service provider is the organisation that holds the patient's record
    Ruling: The page does not say how to find that organisation. All encounters must name the same one, and the one in
    the option "organization" when that is given.
    Fix: Fill serviceProvider with the patient's organisation in every encounter.

    Then the service provider is always the patient's organisation

  @NC-HELD-05 @must
  Scenario: No ignored property is returned
    Source: NCare, "Encounter", ignored properties
    Fix: Leave the 13 ignored properties out of every encounter, also in search results.

    Then no encounter has a property that NCare ignores

  @NC-HELD-06 @must
  Scenario: The patient has at most one active primary location
    Source: NCare, "Encounter", only one active primary location
    Fix: End the earlier location where the later one starts, or mark one of them as secondary.

    Then at most one primary location is active
